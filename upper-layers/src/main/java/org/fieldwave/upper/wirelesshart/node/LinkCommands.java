package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_GRAPH_EDGE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_LINK;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_GRAPH_EDGE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_LINK;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_BACKOFF_EXPONENT;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_CCA_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_GRAPHS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_HANDHELD_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_JOIN_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_LINKS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NEIGHBOUR_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NICKNAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_RECEIVE_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_SUPERFRAMES;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_BACKOFF_EXPONENT;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_CCA_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_JOIN_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NEIGHBOUR_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_KEY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NICKNAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_RECEIVE_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.slot.Backoff;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Schedule;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.LinkType;
import org.fieldwave.mac.wirelesshart.link.Neighbour;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.jspecify.annotations.Nullable;

/** The commands that read and write a link layer. Devices and access points answer them alike. */
final class LinkCommands {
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
    private @Nullable ChannelMap pendingChannels;

    LinkCommands(Host host, LinkLayer link, int maxLinks) {
        this.host = host;
        this.link = link;
        this.maxLinks = maxLinks;
    }

    void addTo(CommandTable table) {
        addIdentity(table);
        addSchedule(table);
        addNeighbours(table);
        addTuning(table);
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

    private void addIdentity(CommandTable table) {
        table.writeNumber(WRITE_NICKNAME, MANAGER, Field.NICKNAME, 1, Address.MANAGER - 1, link.keys()::setNickname);
        table.read(
                READ_NICKNAME,
                values -> values.set(
                        Field.NICKNAME,
                        link.keys().isAdmitted() ? (int) link.keys().address() : 0));
        table.write(
                WRITE_NETWORK_KEY,
                MANAGER,
                values -> link.keys()
                        .setNetworkKey(
                                values.get(Field.KEY),
                                values.find(Field.EXECUTION_ASN).orElse(0L)));
        table.attempt(WRITE_CHANNEL_MAP, MANAGER, this::writeChannelMap);
        table.read(
                READ_CHANNEL_MAP,
                values -> values.set(Field.CHANNEL_MAP_BITS, ChannelMap.BIT_COUNT)
                        .set(Field.CHANNEL_MAP, link.channels().bits())
                        .set(
                                Field.PENDING_CHANNEL_MAP,
                                Objects.requireNonNullElse(pendingChannels, link.channels())
                                        .bits()));
    }

    private void addSchedule(CommandTable table) {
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
            Optional<Superframe> found =
                    handheldSuperframes.stream().findFirst().flatMap(schedule()::superframe);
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
                _ -> schedule().links().stream().map(LinkCommands::describe).toList());
    }

    private void addNeighbours(CommandTable table) {
        table.attempt(ADD_GRAPH_EDGE, MANAGER, values -> {
            boolean added = link.graphs().add(values.get(Field.GRAPH), values.get(Field.NEIGHBOUR));
            values.set(Field.ENTRIES_LEFT, link.graphs().room());
            return added ? ResponseCode.SUCCESS : CommandTable.TABLE_FULL;
        });
        table.attempt(DELETE_GRAPH_EDGE, MANAGER, values -> {
            boolean found = link.graphs().remove(values.get(Field.GRAPH), values.get(Field.NEIGHBOUR));
            values.set(Field.ENTRIES_LEFT, link.graphs().room());
            return CommandTable.found(found);
        });
        table.attempt(READ_GRAPHS, ANY_PEER, this::readGraph);
        table.write(
                WRITE_NEIGHBOUR_FLAGS,
                MANAGER,
                values -> link.setTimeSource(
                        values.get(Field.NEIGHBOUR),
                        (values.get(Field.NEIGHBOUR_FLAGS) & Codes.NEIGHBOUR_TIME_SOURCE) != 0));
        table.attempt(READ_NEIGHBOUR_FLAGS, ANY_PEER, values -> {
            Optional<Neighbour> found = Optional.ofNullable(link.neighbours().find(values.get(Field.NEIGHBOUR)));
            found.ifPresent(neighbour -> values.setAll(Reports.describe(neighbour)));
            return CommandTable.found(found.isPresent());
        });
    }

    private void addTuning(CommandTable table) {
        table.write(
                WRITE_CCA_MODE,
                MANAGER,
                values -> link.settings().assessChannel = values.get(Field.CCA_MODE) != Codes.CcaMode.OFF);
        table.read(
                READ_CCA_MODE,
                values -> values.set(
                        Field.CCA_MODE, link.settings().assessChannel ? Codes.CcaMode.ENERGY : Codes.CcaMode.OFF));
        table.writeNumber(WRITE_JOIN_PRIORITY, MANAGER, Field.JOIN_PRIORITY, 0, 15, link::setJoinPriority);
        table.read(READ_JOIN_PRIORITY, values -> values.set(Field.JOIN_PRIORITY, link.joinPriority()));
        table.writeNumber(
                WRITE_RECEIVE_PRIORITY,
                MANAGER,
                Field.RECEIVE_PRIORITY,
                0,
                3,
                code -> link.settings().leastPriority = Priority.of(code));
        table.read(
                READ_RECEIVE_PRIORITY,
                values -> values.set(
                        Field.RECEIVE_PRIORITY, link.settings().leastPriority.code()));
        Backoff backoff = link.engine().backoff();
        table.writeNumber(WRITE_BACKOFF_EXPONENT, MANAGER, Field.BACKOFF_EXPONENT, 4, 7, backoff::setMaxExponent);
        table.read(READ_BACKOFF_EXPONENT, values -> values.set(Field.BACKOFF_EXPONENT, backoff.maxExponent()));
    }

    /** A network cannot change its channels while it runs: the map then waits for the next start. */
    private int writeChannelMap(Values values) {
        ChannelMap map = new ChannelMap(values.get(Field.CHANNEL_MAP));
        if (map.isValid()) {
            pendingChannels = map;
            if (schedule().superframes().isEmpty()) {
                link.configure(link.networkId(), map);
            }
        }
        return CommandTable.found(map.isValid());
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

    private int readGraph(Values values) {
        List<Integer> ids = link.graphs().ids();
        int index = values.get(Field.INDEX);
        if (index < ids.size()) {
            values.set(Field.TOTAL, ids.size())
                    .set(Field.GRAPH, ids.get(index))
                    .entries(
                            Field.NEIGHBOUR,
                            link.graphs().neighbours(ids.get(index)).stream()
                                    .limit(40)
                                    .toList());
        }
        return CommandTable.found(index < ids.size());
    }

    private Schedule schedule() {
        return link.engine().schedule();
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
}
