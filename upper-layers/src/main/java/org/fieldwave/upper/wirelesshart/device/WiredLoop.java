package org.fieldwave.upper.wirelesshart.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;

/** A simulated token-passing loop at 1200 bit/s. It carries one exchange at a time, in the time that takes. */
public final class WiredLoop {
    /** Eleven bits. */
    static final long CHARACTER_NS = 9_166_667;

    private static final int PREAMBLES = 5;
    /** How long a master waits for a slave to start. */
    private static final int SLAVE_TIME_OUT_CHARACTERS = 28;

    private static final int TURNAROUND_CHARACTERS = 8;

    private final Host host;
    private final List<WiredSlave> slaves;
    private long freeAtNs = Long.MIN_VALUE;
    private Consumer<Boolean> onVisitor = _ -> {};

    public WiredLoop(Host host, List<WiredSlave> slaves) {
        this.host = host;
        this.slaves = new ArrayList<>(slaves);
    }

    /** An exchange by a master that is clipped on for a while, such as a handheld. */
    public void visit(TokenFrame request, Consumer<Optional<TokenFrame>> response) {
        onVisitor.accept(request.target().isFromPrimary());
        exchange(request, response);
    }

    /** Adds a resident master's own slave side, and tells it of each visiting master, and whether that is a primary. */
    void attach(WiredSlave slave, Consumer<Boolean> visitorListener) {
        slaves.add(slave);
        onVisitor = visitorListener;
    }

    /** The response is empty if no slave took the request. */
    void exchange(TokenFrame request, Consumer<Optional<TokenFrame>> response) {
        after(characters(request), () -> {
            Consumer<TokenFrame> answered =
                    frame -> after(characters(frame), () -> response.accept(Optional.of(frame)));
            if (slaves.stream().noneMatch(slave -> slave.hear(request, answered))) {
                after(SLAVE_TIME_OUT_CHARACTERS, () -> response.accept(Optional.empty()));
            }
        });
    }

    private static int characters(TokenFrame frame) {
        return PREAMBLES + frame.toByteArray().length + TURNAROUND_CHARACTERS / 2;
    }

    private void after(int characters, Runnable action) {
        freeAtNs = Math.max(freeAtNs, host.nowNs()) + characters * CHARACTER_NS;
        host.newTimer(action).wakeAt(freeAtNs);
    }
}
