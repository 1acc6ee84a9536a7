package org.fieldwave.mac.isa100.table;

import java.util.List;
import org.fieldwave.mac.slot.Link;

/** What a link is for. The constants' order is their code. */
public enum LinkKind {
    /** Listens. */
    RECEIVE(Link.RECEIVE),
    /** Sends to its neighbour. */
    TRANSMIT(Link.TRANSMIT),
    /** Sends to its neighbour, as others may. */
    TRANSMIT_SHARED(Link.TRANSMIT | Link.SHARED),
    /** Sends to any neighbour but a clock source. */
    TRANSMIT_OUTWARD(Link.TRANSMIT),
    ADVERTISE(Link.TRANSMIT),
    /** Anyone may send to anyone or advertise; the others listen from one edge of the slot to the other. */
    COMMON(Link.TRANSMIT | Link.RECEIVE | Link.SHARED);

    private static final List<LinkKind> BY_CODE = List.of(values());

    private final int options;

    LinkKind(int options) {
        this.options = options;
    }

    public static LinkKind of(Link link) {
        return BY_CODE.get(link.type());
    }

    public Link toLink(int superframe, int slot, int channelOffset, int neighbor) {
        return new Link(superframe, slot, channelOffset, neighbor, options, BY_CODE.indexOf(this));
    }
}
