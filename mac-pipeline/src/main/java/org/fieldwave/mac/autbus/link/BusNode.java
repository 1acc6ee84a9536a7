package org.fieldwave.mac.autbus.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.clock.ClockInterrupt;
import org.fieldwave.mac.autbus.data.Connection;
import org.fieldwave.mac.autbus.data.DataServices;
import org.fieldwave.mac.autbus.data.Outbox;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.BusView;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Demultiplexer;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.table.ManagementTable;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.node.Host;
import org.jspecify.annotations.Nullable;

/**
 * The data link layer of one node: what a {@link ManagementNode} and a {@link TerminalNode} have in common. It owns no
 * thread; its host's timers and its port's receptions drive it. Users reach the services through it, and keep them while
 * the node leaves and joins again.
 */
public abstract sealed class BusNode permits ManagementNode, TerminalNode {
    /** A frame is handed over during the next, and so is answered in the one after, at each end. */
    private static final int TURNAROUND_FRAMES = 4;

    /** A request and its answer each wait for their channel, and the answer may stand behind a long DLPDU. */
    private static final int WAITING_CYCLES = 3;

    final Host host;
    final BusPort port;
    final Ear ear = new Ear(this);

    private final NodeSetup setup;
    private final Retrier retrier = new Retrier(this::patienceFrames);
    private final DataServices data;
    private final ChannelServices channels = new ChannelServices(this);
    private final OnDemand onDemand = new OnDemand(channels);
    private final ManagementTable table = new ManagementTable();
    private final List<LinkObserver> observers = new ArrayList<>();
    private final List<ClockInterrupt> interrupts = new ArrayList<>();
    private @Nullable Attachment bus;
    private boolean joined;

    BusNode(Host host, BusPort port, NodeSetup setup) {
        this.host = host;
        this.port = port;
        this.setup = setup;
        data = new DataServices(host.random());
    }

    /** Begins to listen. Add observers and recipients first. */
    public void start() {
        LinkTables.enter(this, table);
        port.listen(ear);
    }

    public DataServices data() {
        return data;
    }

    public ChannelServices channels() {
        return channels;
    }

    public ManagementTable table() {
        return table;
    }

    public NodeSetup setup() {
        return setup;
    }

    public void observe(LinkObserver observer) {
        observers.add(observer);
    }

    public boolean isJoined() {
        return joined;
    }

    /** {@link NodeId#UNASSIGNED} until it has one. */
    public int nodeId() {
        return bus == null ? NodeId.UNASSIGNED : bus.node();
    }

    /** What it knows of the bus, while it is joined. */
    public Optional<BusView> view() {
        return joinedBus().map(each -> each.view);
    }

    /** The bus time in nanoseconds since 1970; 0 while it is not joined. */
    public long timeNs() {
        return joined && bus != null ? bus.clock.timeNs(host.nowNs()) : 0;
    }

    public Optional<BusClock.Quality> clockQuality() {
        return joinedBus().map(each -> each.clock.quality());
    }

    /** Registers a clock interrupt (8.2.5.4), which lasts for {@code count} calls or until the node leaves. */
    public Outcome<ClockInterrupt> interrupt(ClockInterrupt.Unit unit, int count, LongConsumer action) {
        if (!joined || bus == null || count < 0) {
            return Outcome.failed(count < 0 ? LinkStatus.DLCSS_ERR_PARA : LinkStatus.DLCSS_NO_CLOCK);
        }
        interrupts.removeIf(ClockInterrupt::isOver);
        interrupts.add(new ClockInterrupt(host, bus.clock, bus.config().cycleFrames(), unit, count, action));
        return Outcome.of(LinkStatus.DLCSS_SUCCESS, interrupts.getLast());
    }

    /** Counts an error, which a higher layer may have found. */
    public void count(LinkError error) {
        if (setup.errors().count(error, host.nowNs())) {
            log("alarm: too many errors of the kind " + Fields.label(error));
        }
    }

    /** Forgets the bus and looks for it again. */
    public abstract void restart();

    /** A synchronization signal has arrived. Returns the id of its frame, if the frame is to be received. */
    abstract OptionalLong onSync(TransmitMode mode, double startNs, double clockPpm);

    /** A code block of a bus whose configuration is not known yet. */
    void onStrayBlock(CodeBlock block) {}

    /** A good code block has come in a channel. */
    void onHeard(Channel channel) {}

    /** Takes a well-formed control DLPDU. False if it makes no sense. */
    abstract boolean onControl(Channel channel, Dlpdu dlpdu, BlockPlace place);

    abstract void beforeFrame(Attachment on, long frame);

    /** Sends a control DLPDU to the management node. */
    abstract void sendControl(byte[] dlpdu);

    Attachment attach(BusConfig config, BusClock clock) {
        BusView view = new BusView(config);
        Attachment attached = new Attachment(
                clock,
                view,
                new Outbox(view, setup.queueDepths(), host.random()),
                new Sender(host, port, clock, config.cycleFrames(), new Mouth(this, onDemand, observers)),
                new Demultiplexer(config.cycleFrames(), ear::unpackerFor),
                this::onOwnChannel);
        bus = attached;
        retrier.onFrame(attached.sender.frame());
        ear.forgetFrame();
        return attached;
    }

    /** Opens the services. */
    void join(Attachment on) {
        joined = true;
        data.connect(new Connection(on.node(), on.view.directory(), on.outbox, retrier, limits(), this::count));
        observers.forEach(LinkObserver::onJoined);
    }

    /** Closes the services, and fails what is under way. */
    void part() {
        boolean wasJoined = joined;
        joined = false;
        interrupts.forEach(ClockInterrupt::cancel);
        data.disconnect();
        retrier.giveUpAll();
        channels.onLeft();
        onDemand.onLeft();
        if (wasJoined) {
            observers.forEach(LinkObserver::onLeft);
        }
    }

    void detach() {
        part();
        if (bus != null) {
            bus.sender.stop();
            bus = null;
        }
        port.expect(Schedule.UNKNOWN);
    }

    /** Sends a request to the management node, again and again until the attempts are finished or used up. */
    Retrier.Attempts ask(byte[] dlpdu, Runnable giveUp) {
        return retrier.start(1 + (int) limits().get(Limit.REQUEST_RETRIES), _ -> sendControl(dlpdu), giveUp);
    }

    /** Takes a well-formed DLPDU of the downlink subframe, as far as every node does. */
    boolean learn(Attachment on, Dlpdu dlpdu, long frame) {
        boolean sound = on.view.learn(dlpdu, frame);
        channels.onDownlink(dlpdu, on.node());
        return sound;
    }

    @Nullable
    Attachment bus() {
        return bus;
    }

    Optional<Attachment> joinedBus() {
        return Optional.ofNullable(joined ? bus : null);
    }

    Retrier retrier() {
        return retrier;
    }

    Limits limits() {
        return setup.limits();
    }

    void log(String line) {
        observers.forEach(observer -> observer.onLog(line));
    }

    private void onOwnChannel(Channel channel) {
        onDemand.onOwnChannel(Objects.requireNonNull(bus), channel);
        channels.onOwnChannel(channel);
    }

    private long patienceFrames() {
        if (bus == null || limits().get(Limit.T1_US) == 0) {
            return 0;
        }
        BusConfig config = bus.config();
        return (long) WAITING_CYCLES * config.cycleFrames()
                + TURNAROUND_FRAMES
                + config.framesIn(2 * port.leadNs())
                + limits().frames(Limit.T1_US, config.transmitMode());
    }
}
