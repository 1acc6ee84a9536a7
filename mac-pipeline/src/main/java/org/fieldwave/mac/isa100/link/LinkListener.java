package org.fieldwave.mac.isa100.link;

import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.NeighborRow;

/** What the link layer tells the layer above. */
public interface LinkListener {
    /** A packet under the subnet's key: for this node or, at a backbone router, for the backbone. */
    void onPacket(int source, int destination, byte[] packet);

    /** A packet between a joining device and its router. Anyone could have sent it. */
    void onJoinPacket(long neighbor, byte[] packet);

    /** A neighbour has stopped answering. */
    void onNeighborLost(int address);

    /** The scan has ended: the node is in step with this router, and knows its EUI-64. */
    default void onRouterFound(NeighborRow router, JoinInfo join) {}

    /** No clock source answers any more. */
    default void onTimeLost() {}
}
