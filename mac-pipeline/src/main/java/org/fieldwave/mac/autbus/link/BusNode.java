package org.fieldwave.mac.autbus.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.clock.ClockInterrupt;
import org.fieldwave.mac.autbus.data.Connection;
import org.fieldwave.mac.autbus.data.DataServices;
import org.fieldwave.mac.autbus.data.Outbox;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.Unpacker;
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

    /** The OFDM timing of figure 12 ends in this many bits that count samples. */
    private static final int SAMPLE_BITS = 14;

    final Host host;
    final BusPort port;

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
    private long latestErrorPlace;

    /** The frame that is being received: the modem's count of it, its id, and when it began to arrive. */
    private long heardCount = Long.MIN_VALUE;

    private long heardFrame;
    private double heardStartNs;
    private long expectedOffset = Long.MIN_VALUE;

    BusNode(Host host, BusPort port, NodeSetup setup) {
        this.host = host;
        this.port = port;
        this.setup = setup;
        data = new DataServices(host.random());
    }

    /** Begins to listen. Add observers and recipients first. */
    public void start() {
        LinkTables.enter(this, table);
        port.listen(new Ear());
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
    abstract boolean onControl(Channel channel, Dlpdu dlpdu, Unpacker.Place place);

    abstract void beforeFrame(Attachment on, long frame);

    /** Sends a control DLPDU to the management node. */
    abstract void sendControl(byte[] dlpdu);

    Attachment attach(BusConfig config, BusClock clock) {
        BusView view = new BusView(config);
        Attachment attached = new Attachment(
                clock,
                view,
                new Outbox(view, setup.queueDepths(), host.random()),
                new Sender(host, port, clock, config.cycleFrames(), new Mouth()),
                new Demultiplexer(config.cycleFrames(), channel -> new Unpacker(new Inlet(channel))),
                this::onOwnChannel);
        bus = attached;
        retrier.onFrame(attached.sender.frame());
        heardCount = Long.MIN_VALUE;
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

    /** The id of the frame that a block was received in. */
    long frameOf(Unpacker.Place place) {
        return heardFrame + place.frame() - heardCount;
    }

    /** How long after the synchronization signal said so a block began to arrive. */
    double latenessNs(Unpacker.Place place, TransmitMode mode) {
        long symbols = (place.frame() - heardCount) * TransmitMode.SYMBOLS_PER_FRAME + place.symbol();
        return place.arrivalNs() - heardStartNs - symbols * mode.symbolNs();
    }

    /** Where the latest bad code block lay, as OFDM timing with the side band in its lowest bit; 0 if there was none. */
    long latestErrorPlace() {
        return latestErrorPlace;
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

    /** The modem's side. */
    private final class Ear implements CodeBlockHandler {
        @Override
        public void onFrameStart(long count, TransmitMode mode, double startNs, double clockPpm) {
            onSync(mode, startNs, clockPpm).ifPresent(frame -> {
                heardCount = count;
                heardFrame = frame;
                heardStartNs = startNs;
                prepare(frame);
            });
        }

        @Override
        public void onBlock(CodeBlock block) {
            if (bus == null) {
                onStrayBlock(block);
            } else if (block.frame() == heardCount) {
                Channel channel = bus.receiver.accept(block, heardFrame);
                if (channel != null && block.crcOk()) {
                    onHeard(channel);
                } else if (channel != null && channel.id() != Channel.RANDOM_ACCESS) {
                    count(LinkError.CRC);
                    latestErrorPlace = (heardFrame * TransmitMode.SYMBOLS_PER_FRAME + block.symbol()) << SAMPLE_BITS
                            | block.band().index();
                }
            }
        }

        /** A modem decodes a frame before it announces it, so it is told of changes now. */
        @Override
        public void onFrameEnd(long count) {
            if (bus != null && count == heardCount) {
                bus.receiver.onFrameEnd();
                prepare(heardFrame + 1);
            }
        }

        private void prepare(long frame) {
            if (bus != null) {
                bus.view.expire(frame);
                if (bus.receiver.advanceTo(frame) || expectedOffset != heardCount - heardFrame) {
                    expectedOffset = heardCount - heardFrame;
                    port.expect(bus.receiver.schedule(expectedOffset, true));
                }
            }
        }
    }

    /** Takes the DLPDUs of one channel. */
    private final class Inlet implements Unpacker.Listener {
        private final Channel channel;

        Inlet(Channel channel) {
            this.channel = channel;
        }

        @Override
        public void onDlpdu(Dlpdu dlpdu, Unpacker.Place place) {
            if (!dlpdu.isWellFormed()) {
                count(LinkError.MALFORMED);
            } else if (dlpdu.type() != DlpduType.DATA) {
                if (!onControl(channel, dlpdu, place)) {
                    count(LinkError.MALFORMED);
                }
            } else if (dlpdu.get(Field.SOURCE) == channel.sender()) {
                data.onDlpdu(dlpdu);
            } else {
                count(LinkError.MALFORMED);
            }
        }

        @Override
        public void onDamaged(Dlpdu dlpdu, Unpacker.Place place) {
            count(dlpdu.size() > Dlpdu.HEADER_OCTETS ? LinkError.CRC : LinkError.MALFORMED);
        }
    }

    /** The sender's side. */
    private final class Mouth implements Sender.Owner {
        @Override
        public void beforeFrame(long frame) {
            Attachment on = Objects.requireNonNull(bus);
            retrier.onFrame(frame);
            if (bus != null) {
                BusNode.this.beforeFrame(on, frame);
            }
            if (joined) {
                data.onFrame();
                observers.forEach(LinkObserver::onFrame);
            }
            if (joined) {
                channels.onFrame(on);
                onDemand.onFrame(on, frame);
            }
        }

        @Override
        public void beforePeriod(Channel channel) {
            if (joined) {
                channels.beforePeriod(Objects.requireNonNull(bus), channel);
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
            count(LinkError.LATE);
        }
    }
}
