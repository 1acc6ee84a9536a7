package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_LINK;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_LINK;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_HANDHELD_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_LINKS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_SUPERFRAMES;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Schedule;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.LinkType;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;

/** The commands for superframes and links. Devices and access points answer them alike. */
final class ScheduleCommands {
    private static final int LINK_EXISTS = 66;
    private static final int UNKNOWN_SUPERFRAME = 67;
    private static final int BAD_SLOT = 68;
    private static final int BAD_OPTIONS = 69;
    private static final int BAD_OFFSET = 70;
    private static final int CHANNEL_OFFSETS = 64;

    private final Host host;
    private final LinkLayer link;
    private final int maxLinks;
    private final Set<Integer> handheldSuperframes = new TreeSet<>();

    ScheduleCommands(Host host, LinkLayer link, int maxLinks) {
        this.host = host;
        this.link = link;
        this.maxLinks = maxLinks;
    }

    /** Does something at the ASN that a command names, or else now. */
    void whenDue(Values values, Runnable action) {
        long slotsAhead =
                values.find(Field.EXECUTION_ASN).orElse(0L) - link.engine().asn();
        if (slotsAhead <= 0) {
            action.run();
        } else {
            host.newTimer(action).wakeAt(host.nowNs() + Math.min(slotsAhead, Integer.MAX_VALUE) * LinkLayer.SLOT_NS);
        }
    }

    /** The maintenance superframe, once the manager has installed it. */
    Optional<Superframe> handheldSuperframe() {
        return handheldSuperframes.stream()
                .flatMap(id -> schedule().superframe(id).stream())
                .findFirst();
    }

    void addTo(CommandTable table) {
        table.attempt(WRITE_SUPERFRAME, MANAGER, this::writeSuperframe);
        table.attempt(DELETE_SUPERFRAME, MANAGER, values -> {
            boolean found = link.removeSuperframe(values.get(Field.SUPERFRAME));
            handheldSuperframes.remove(values.get(Field.SUPERFRAME));
            values.set(Field.ENTRIES_LEFT, superframesLeft());
            return CommandTable.found(found);
        });
        table.readPages(
                READ_SUPERFRAMES,
                16,
                _ -> schedule().superframes().stream().map(this::describe).toList());
        table.attempt(READ_HANDHELD_SUPERFRAME, ANY_PEER, values -> {
            Optional<Superframe> found = handheldSuperframe();
            found.ifPresent(superframe -> values.setAll(describe(superframe)));
            return CommandTable.found(found.isPresent());
        });
        table.attempt(ADD_LINK, MANAGER, this::addLink);
        table.attempt(DELETE_LINK, MANAGER, values -> {
            boolean found = link.removeLinks(each -> isNamed(each, values) && !isBorrowed(each));
            values.set(Field.LONG_ENTRIES_LEFT, linksLeft());
            return CommandTable.found(found);
        });
        table.readPages(
                READ_LINKS,
                10,
                _ -> schedule().links().stream().map(ScheduleCommands::describe).toList());
    }

    private int writeSuperframe(Values values) {
        int id = values.get(Field.SUPERFRAME);
        int slots = values.get(Field.SLOTS);
        int flags = values.get(Field.SUPERFRAME_FLAGS);
        if (slots == 0) {
            return ResponseCode.TOO_SMALL;
        }
        if (superframesLeft() <= 0 && schedule().superframe(id).isEmpty()) {
            return CommandTable.TABLE_FULL;
        }
        handheldSuperframes.remove(id);
        if ((flags & Codes.SUPERFRAME_HANDHELD) != 0) {
            handheldSuperframes.add(id);
        }
        whenDue(values, () -> link.putSuperframe(id, slots, (flags & Codes.SUPERFRAME_ACTIVE) != 0));
        values.set(Field.ENTRIES_LEFT, Math.max(0, superframesLeft()));
        return ResponseCode.SUCCESS;
    }

    private int addLink(Values values) {
        Link added = new Link(
                values.get(Field.SUPERFRAME),
                values.get(Field.SLOT),
                values.get(Field.CHANNEL_OFFSET),
                values.get(Field.NEIGHBOUR),
                values.get(Field.LINK_OPTIONS),
                typeOf(values.get(Field.LINK_KIND)));
        if (schedule().superframe(added.superframeId()).isEmpty()) {
            return UNKNOWN_SUPERFRAME;
        }
        if (!added.transmits() && !added.receives()) {
            return BAD_OPTIONS;
        }
        if (added.channelOffset() >= CHANNEL_OFFSETS) {
            return BAD_OFFSET;
        }
        if (schedule().links().stream().anyMatch(each -> isNamed(each, values) && !isBorrowed(each))) {
            return LINK_EXISTS;
        }
        if (linksLeft() == 0) {
            return CommandTable.TABLE_FULL;
        }
        boolean fits = link.addLink(added);
        values.set(Field.LONG_ENTRIES_LEFT, linksLeft());
        return fits ? ResponseCode.SUCCESS : BAD_SLOT;
    }

    private int superframesLeft() {
        return LinkLayer.MAX_SUPERFRAMES - schedule().superframes().size();
    }

    private int linksLeft() {
        return Math.max(0, maxLinks - schedule().links().size());
    }

    private static boolean isBorrowed(Link link) {
        return link.type() == LinkType.JOIN && link.neighbor() != Address.BROADCAST;
    }

    private static boolean isNamed(Link link, Values values) {
        return link.superframeId() == values.get(Field.SUPERFRAME)
                && link.slot() == values.get(Field.SLOT)
                && link.neighbor() == values.get(Field.NEIGHBOUR);
    }

    private static int typeOf(Codes.LinkKind kind) {
        return switch (kind) {
            case NORMAL -> LinkType.NORMAL;
            case DISCOVERY -> LinkType.DISCOVERY;
            case BROADCAST -> LinkType.BROADCAST;
            case JOIN -> LinkType.JOIN;
        };
    }

    private Values describe(Superframe superframe) {
        int flags = (superframe.active() ? Codes.SUPERFRAME_ACTIVE : 0)
                | (handheldSuperframes.contains(superframe.id()) ? Codes.SUPERFRAME_HANDHELD : 0);
        return Values.of(Field.SUPERFRAME, superframe.id())
                .set(Field.SLOTS, superframe.slots())
                .set(Field.SUPERFRAME_FLAGS, flags);
    }

    private static Values describe(Link link) {
        return Values.of(Field.SUPERFRAME, link.superframeId())
                .set(Field.SLOT, link.slot())
                .set(Field.CHANNEL_OFFSET, link.channelOffset())
                .set(Field.NEIGHBOUR, link.neighbor())
                .set(Field.LINK_OPTIONS, link.options())
                .set(
                        Field.LINK_KIND,
                        Stream.of(Codes.LinkKind.values())
                                .filter(kind -> typeOf(kind) == link.type())
                                .findFirst()
                                .orElseThrow());
    }

    private Schedule schedule() {
        return link.engine().schedule();
    }
}
