package org.fieldwave.mac.autbus.link;

import java.util.function.Consumer;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.data.Outbox;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.plan.Allocations;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.BusView;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Demultiplexer;

/**
 * A node's hold on one configured bus, from the first basic configuration that it hears until it starts again. It turns
 * what the view learns into what the node sends and listens to.
 */
final class Attachment implements BusView.Listener {
    final BusClock clock;
    final BusView view;
    final Outbox outbox;
    final Sender sender;
    final Demultiplexer receiver;

    private final Consumer<Channel> onOwnChannel;
    private int node = NodeId.UNASSIGNED;

    Attachment(
            BusClock clock,
            BusView view,
            Outbox outbox,
            Sender sender,
            Demultiplexer receiver,
            Consumer<Channel> onOwnChannel) {
        this.clock = clock;
        this.view = view;
        this.outbox = outbox;
        this.sender = sender;
        this.receiver = receiver;
        this.onOwnChannel = onOwnChannel;
    }

    BusConfig config() {
        return view.config();
    }

    int node() {
        return node;
    }

    /** Takes up the channels that were heard of before the id was known, and those to come. */
    void becomeNode(int id, long frame) {
        node = id;
        view.addListener(this);
        view.channels().forEach(channel -> onChannel(channel, frame + Allocations.NOTICE_FRAMES));
    }

    @Override
    public void onChannel(Channel channel, long fromFrame) {
        if (channel.sender() == node) {
            outbox.attach(channel);
            sender.open(channel, fromFrame, outbox.sourceFor(channel));
            onOwnChannel.accept(channel);
        } else if (listensTo(channel)) {
            receiver.add(channel, fromFrame);
        } else {
            receiver.remove(channel.id());
        }
    }

    @Override
    public void onChannelEnded(Channel channel) {
        receiver.remove(channel.id());
        if (channel.sender() == node) {
            outbox.detach(channel);
            sender.close(channel.id());
        }
    }

    @Override
    public void onGroups() {
        view.channels().stream()
                .filter(channel ->
                        channel.sender() != node && view.directory().groups().contains(channel.receiver()))
                .forEach(channel -> onChannel(channel, 0));
    }

    private boolean listensTo(Channel channel) {
        return node == NodeId.MANAGER || view.directory().reaches(channel.receiver(), node);
    }
}
