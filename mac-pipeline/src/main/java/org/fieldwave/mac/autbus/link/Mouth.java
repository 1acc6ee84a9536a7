package org.fieldwave.mac.autbus.link;

import java.util.List;
import java.util.Objects;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.table.LinkError;

/** A node's sending side: before each frame and period, it lets the node and its services offer what they have. */
final class Mouth implements Sender.Owner {
    private final BusNode node;
    private final OnDemand onDemand;
    private final List<LinkObserver> observers;

    Mouth(BusNode node, OnDemand onDemand, List<LinkObserver> observers) {
        this.node = node;
        this.onDemand = onDemand;
        this.observers = observers;
    }

    /** Each step may end the node's membership, or its hold on the bus. */
    @Override
    public void beforeFrame(long frame) {
        Attachment on = Objects.requireNonNull(node.bus());
        node.retrier().onFrame(frame);
        if (node.bus() != null) {
            node.beforeFrame(on, frame);
        }
        if (node.isJoined()) {
            node.data().onFrame();
            observers.forEach(LinkObserver::onFrame);
        }
        if (node.isJoined()) {
            node.channels().onFrame(on);
            onDemand.onFrame(on, frame);
        }
    }

    @Override
    public void beforePeriod(Channel channel) {
        if (node.isJoined()) {
            node.channels().beforePeriod(Objects.requireNonNull(node.bus()), channel);
        }
    }

    @Override
    public void onSent(byte[] dlpdu, long frame) {
        for (int n = 0; n < observers.size(); n++) {
            observers.get(n).onSent(dlpdu, frame);
        }
    }

    @Override
    public void onLate() {
        node.count(LinkError.LATE);
    }
}
