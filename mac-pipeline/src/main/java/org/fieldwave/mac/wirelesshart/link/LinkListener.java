package org.fieldwave.mac.wirelesshart.link;

import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;

/** What the link layer tells the network layer. */
public interface LinkListener {
    /** Takes an authentic data frame, and returns the code with which to acknowledge it. */
    int onData(Dlpdu frame);

    /** A search has ended: the node keeps the network's time, and follows this router's join links. */
    void onSynchronized(int router, Advertisement advertisement);

    void onPathDown(int neighbour);

    /** The last time source is down. */
    void onTimeLost();

    void onUndeliverable(Packet packet);
}
