package org.fieldwave.mac.autbus.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.manager.BusPlan;
import org.fieldwave.mac.autbus.manager.Manager;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.jspecify.annotations.Nullable;

/**
 * The node that runs the bus. There may be only one (8.1.2.1), so it listens before it begins. If it hears another, it
 * says so and stands by until that one has fallen silent.
 */
public final class ManagementNode extends BusNode {
    /** It listens for this many frames and up to as many again, so that of two that start together one is first. */
    private static final int LISTENING_FRAMES = 6;

    private static final int MAX_STUBBORNNESS = 64;

    private final BusPlan plan;
    private final long epochNs;
    private final Timer silence;
    private final Deque<byte[]> ownRequests = new ArrayDeque<>();
    private @Nullable Manager manager;
    private boolean standingBy;
    private int foreignSignals;

    /** The bus time is the host's clock plus {@code epochNs}. */
    public ManagementNode(Host host, BusPort port, NodeSetup setup, BusPlan plan, long epochNs) {
        super(host, port, setup);
        this.plan = plan;
        this.epochNs = epochNs;
        silence = host.newTimer(this::begin);
    }

    @Override
    public void start() {
        super.start();
        listen(0);
    }

    /** The services that only the management node has, while it runs the bus. */
    public Optional<Manager> manager() {
        return Optional.ofNullable(manager);
    }

    @Override
    public void restart() {
        manager = null;
        ownRequests.clear();
        foreignSignals = 0;
        detach();
        listen(0);
    }

    @Override
    OptionalLong onSync(TransmitMode mode, double startNs, double clockPpm) {
        Attachment on = bus();
        if (on != null && mode == on.clock.mode() && on.clock.isOnGrid(startNs)) {
            return OptionalLong.of(on.clock.frameNear(startNs));
        }
        if (!standingBy && foreignSignals == 0) {
            count(LinkError.SECOND_MANAGER);
            log("a second management node is on the bus (" + LinkStatus.DLMS_CLASH_CONFIG + ")");
        }
        // Of two that are both running, as after a cable is mended, the one with fewer nodes gives way first.
        if (manager != null
                && ++foreignSignals
                        > IntStream.range(1, MAX_STUBBORNNESS)
                                .filter(manager::isOnline)
                                .count()) {
            restart();
        }
        if (manager == null) {
            standingBy = true;
            listen(limits().get(Limit.HEARTBEAT_TIMEOUT_FRAMES));
        }
        return OptionalLong.empty();
    }

    @Override
    void onHeard(Channel channel) {
        if (manager != null) {
            manager.onHeard(channel.sender());
        }
    }

    @Override
    boolean onControl(Channel channel, Dlpdu dlpdu, BlockPlace place) {
        if (manager == null) {
            return true;
        }
        return channel.id() == Channel.RANDOM_ACCESS
                ? manager.onRandomAccess(dlpdu)
                : manager.onControl(
                        channel.sender(),
                        dlpdu,
                        ear.latenessNs(place, plan.config().transmitMode()));
    }

    @Override
    void beforeFrame(Attachment on, long frame) {
        Manager running = Objects.requireNonNull(manager);
        if (!port.sendSync(on.clock.frameStartNs(frame))) {
            count(LinkError.LATE);
        }
        running.onFrame(frame);
        while (!ownRequests.isEmpty()) {
            running.onControl(NodeId.MANAGER, Dlpdu.of(ownRequests.remove()), 0);
        }
    }

    @Override
    void sendControl(byte[] dlpdu) {
        ownRequests.add(dlpdu);
    }

    private void listen(long moreFrames) {
        long frames = moreFrames + LISTENING_FRAMES + host.random().nextInt(LISTENING_FRAMES);
        long frameNs = plan.config().transmitMode().frameNs();
        silence.wakeAt(host.nowNs() + frames * frameNs + host.random().nextLong(frameNs));
    }

    private void begin() {
        if (standingBy) {
            log("the other management node has fallen silent; taking over");
        }
        standingBy = false;
        BusConfig config = plan.config();
        long startNs =
                host.nowNs() + port.leadNs() + (long) config.transmitMode().symbolNs();
        BusClock clock = new BusClock(config.transmitMode(), (double) startNs, 0);
        clock.setTime(0, epochNs + startNs);
        Attachment on = attach(config, clock);
        Manager started = new Manager(plan, limits(), clock, retrier(), this::log, this::count);
        manager = started;
        started.start();
        on.becomeNode(NodeId.MANAGER, 0);
        on.receiver.add(config.randomAccess(), 0);
        on.sender.open(config.downlink(), 0, frame -> {
            // It learns what it says as the others do, and so changes over in the same frame as they.
            byte[] dlpdu = started.downlink().next(frame);
            if (dlpdu != null) {
                learn(on, Dlpdu.of(dlpdu), frame);
            }
            return dlpdu;
        });
        join(on);
    }
}
