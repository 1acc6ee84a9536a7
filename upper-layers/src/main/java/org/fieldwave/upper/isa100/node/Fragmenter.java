package org.fieldwave.upper.isa100.node;

import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.upper.isa100.packet.Fragment;

/** Hands whole packets to the link layer, in as many pieces as their route leaves room for. */
final class Fragmenter {
    private final DataLink link;
    private int tag;

    Fragmenter(DataLink link) {
        this.link = link;
    }

    void send(int source, int destination, int priority, int[] route, byte[] packet) {
        Fragment.split(packet, RouteHeader.room(route.length), tag++)
                .forEach(piece -> link.send(source, destination, priority, route, piece));
    }
}
