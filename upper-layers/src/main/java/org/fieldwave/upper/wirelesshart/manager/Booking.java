package org.fieldwave.upper.wirelesshart.manager;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;

/** A cell of the schedule, with what it is for. The member for whose sake it was made owns it. */
final class Booking {
    static final int NO_SERVICE = -1;

    private static final int FIRST_DATA_SUPERFRAME = 32;

    /** The constants' names are stored. */
    enum Purpose {
        TO_PARENT,
        FROM_PARENT,
        JOINING,
        DISCOVERY,
        FIRST_TRY,
        RETRY,
        /** On a second path. It is given up where its slots are needed. */
        SPARE,
        REQUESTS;

        boolean isEdge() {
            return this == TO_PARENT || this == FROM_PARENT;
        }
    }

    final Cell cell;
    final Purpose purpose;
    final int owner;
    final int serviceId;

    /** No longer wanted, but kept until what replaces it is in place. */
    boolean retired;

    /** See {@link Mesh#isInPlace}. */
    boolean inPlace;

    private final Map<Integer, Command> links = new HashMap<>();

    Booking(Cell cell, Purpose purpose, int owner, int serviceId) {
        this.cell = cell;
        this.purpose = purpose;
        this.owner = owner;
        this.serviceId = serviceId;
    }

    static int periodOf(int superframeId) {
        return ManagerConfig.SHORTEST_PERIOD_SLOTS << (superframeId % FIRST_DATA_SUPERFRAME);
    }

    /** The nicknames at its ends: one or two. */
    List<Integer> ends() {
        return Stream.of(cell.sender(), cell.receiver())
                .filter(end -> end != Cell.ANYONE)
                .toList();
    }

    /** Whether it joins a parent and a child, or lets devices join. */
    boolean isManagement() {
        return serviceId == NO_SERVICE && purpose != Purpose.DISCOVERY;
    }

    /** The same links, in every second of their slots. */
    Booking halved() {
        return withPeriod(2 * cell.period());
    }

    /** Whether an end has its link, or still has the faster one that it was {@link #halved} from. */
    boolean isHeldBy(Member end) {
        return end.held.contains(linkAt(end.nickname))
                || (purpose.isEdge()
                        && cell.period() / 2 >= ManagerConfig.SHORTEST_PERIOD_SLOTS
                        && cell.slot() < cell.period() / 2
                        && withPeriod(cell.period() / 2).isHeldBy(end));
    }

    private Booking withPeriod(int period) {
        return new Booking(
                new Cell(period, cell.slot(), cell.channelOffset(), cell.sender(), cell.receiver()),
                purpose,
                owner,
                serviceId);
    }

    /** Of an edge: the end that is nearer to the gateway. */
    int parent() {
        return purpose == Purpose.TO_PARENT ? cell.receiver() : cell.sender();
    }

    /** Management comes before data, and a shorter superframe before a longer one. */
    int superframeId() {
        int step = Integer.numberOfTrailingZeros(cell.period() / ManagerConfig.SHORTEST_PERIOD_SLOTS);
        return serviceId == NO_SERVICE ? step : FIRST_DATA_SUPERFRAME + step;
    }

    /** The command that gives one end its link. */
    Command linkAt(int nickname) {
        return links.computeIfAbsent(nickname, this::buildLink);
    }

    private Command buildLink(int nickname) {
        boolean sends = cell.sender() == nickname;
        int other = sends ? cell.receiver() : cell.sender();
        int options = sends ? Codes.LINK_TRANSMIT : Codes.LINK_RECEIVE;
        Codes.LinkKind kind = Codes.LinkKind.NORMAL;
        if (purpose == Purpose.DISCOVERY) {
            options = Codes.LINK_TRANSMIT | Codes.LINK_RECEIVE;
            kind = Codes.LinkKind.DISCOVERY;
        } else if (purpose == Purpose.JOINING) {
            kind = Codes.LinkKind.JOIN;
        }
        int neighbour = other == Cell.ANYONE ? Address.BROADCAST : other;
        return Entries.link(superframeId(), cell.slot(), cell.channelOffset(), neighbour, options, kind);
    }
}
