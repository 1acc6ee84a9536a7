package org.fieldwave.upper.wiapa.node;

import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Vcr;
import org.jspecify.annotations.Nullable;

/**
 * A head's hot backup (5.2). It is a member with hopping slots of its own, in which the link layer calls the head as
 * soon as a beacon is missed. So a jammer is not mistaken for a dead head.
 */
final class RedundantHead implements Duty {
    private static final int SILENT_SUPERFRAMES = 5;
    /** Calls on a clear channel that the head must have ignored. */
    private static final int UNANSWERED_CALLS = 14;

    private final DataLink link;
    private final int head;
    private final Vcr watch;
    private final Consumer<Message.Mirror> takeOver;
    private final Runnable rejoin;
    private Message.@Nullable Mirror state;
    private boolean stopped;

    RedundantHead(Layers layers, Consumer<Message.Mirror> takeOver, Runnable rejoin) {
        this.takeOver = takeOver;
        this.rejoin = rejoin;
        link = layers.link();
        head = Address.headOf(link.address());
        watch = new Vcr(link.address(), 0, layers.profile().minPeriodMs(), 0);
        layers.endpoint().command(head, new Message.SetVcr(watch, 0), succeeded -> {
            if (!succeeded && !stopped) {
                rejoin.run();
            }
        });
    }

    @Override
    public void tick() {
        if (state != null
                && link.neighbors().unanswered(head) >= UNANSWERED_CALLS
                && isOperational()
                && !link.neighbors().heardSince(head, link.superframesAgo(SILENT_SUPERFRAMES))) {
            takeOver.accept(state);
        }
    }

    @Override
    public boolean isOperational() {
        return state != null
                && !link.tables().links().isEmpty()
                && !link.tables().superframes().isEmpty();
    }

    @Override
    public List<Vcr> vcrs() {
        return List.of(watch);
    }

    @Override
    public void serve(int source, Message message, Consumer<Message.Response> reply) {
        if (source == head && message instanceof Message.Mirror mirror) {
            state = mirror;
            reply.accept(Message.Outcome.DONE);
        }
    }

    @Override
    public void onNewTerm(int whose, boolean tookOver) {
        rejoin.run();
    }

    @Override
    public void stop() {
        stopped = true;
    }
}
