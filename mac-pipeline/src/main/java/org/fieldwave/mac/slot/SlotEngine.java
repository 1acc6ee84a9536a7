package org.fieldwave.mac.slot;

import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;

/**
 * Runs a node's schedule on its transceiver: it keeps the network's time, sleeps until a slot has links, and has the
 * {@link SlotServer} use them. It takes no lock and allocates nothing.
 *
 * <p>An engine starts stopped. A node that keeps the network's time sets its {@link #clock()} and calls {@link #start};
 * any other first calls {@link #scan}.
 */
public final class SlotEngine {
    private final Host host;
    private final Transceiver transceiver;
    private final PacketQueue queue;
    private final Backoff backoff;
    private final Scanner scanner;
    private final SlotServer server;
    private final Timer timer;
    private final Schedule schedule = new Schedule(this::onScheduleChanged);
    private final NetworkClock clock = new NetworkClock();
    private final SlotCounters counters = new SlotCounters();

    private SlotGrid grid;
    private boolean betweenSlots;
    private long firstUnservedAsn;
    private long nextAsn;

    public SlotEngine(Host host, Transceiver transceiver, SlotGrid grid, int packetBuffers, SlotProtocol protocol) {
        this.host = host;
        this.transceiver = transceiver;
        this.grid = grid;
        queue = new PacketQueue(packetBuffers);
        backoff = new Backoff(host.random());
        scanner = new Scanner(host, transceiver, protocol);
        timer = host.newTimer(this::openSlot);
        server = new SlotServer(this, host, transceiver, protocol);
        transceiver.setListener(new Events());
    }

    public SlotGrid grid() {
        return grid;
    }

    /** For a node that learns its slots from the network. Call it before {@link #start}. */
    public void setGrid(SlotGrid grid) {
        this.grid = grid;
    }

    public Schedule schedule() {
        return schedule;
    }

    public PacketQueue queue() {
        return queue;
    }

    public NetworkClock clock() {
        return clock;
    }

    public Backoff backoff() {
        return backoff;
    }

    public SlotCounters counters() {
        return counters;
    }

    public long networkNs() {
        return clock.networkNs(host.nowNs());
    }

    /** The slot that it is now. */
    public long asn() {
        return grid.slotAt(networkNs());
    }

    /** Stops following the schedule, and listens on each of these channels for a while. */
    public void scan(int[] channels, long dwellNs) {
        stop();
        scanner.start(channels, dwellNs);
    }

    /** Sets the clock by a frame that was sent {@code txOffsetNs} into the given slot. */
    public void synchronize(Frame frame, long asn, long txOffsetNs) {
        clock.set(frame.startNs(), grid.startNs(asn) + txOffsetNs);
    }

    /** Follows the schedule from now on. */
    public void start() {
        startAt(Long.MIN_VALUE);
    }

    /** Follows the schedule, but from no sooner than this slot. */
    public void startAt(long asn) {
        stop();
        firstUnservedAsn = asn;
        awaitNextSlot();
    }

    /** Falls silent, and keeps the schedule and the queue. */
    public void stop() {
        betweenSlots = false;
        scanner.stop();
        server.drop();
        timer.cancel();
        transceiver.idle();
    }

    /** Stops, and forgets the schedule and the queue. */
    public void reset() {
        stop();
        schedule.clear();
        queue.clear();
        backoff.reset();
    }

    long localStartNs(long asn) {
        return clock.localNs(grid.startNs(asn));
    }

    void awaitNextSlot() {
        betweenSlots = true;
        wakeBeforeNextSlot(transceiver.leadNs());
    }

    private void wakeBeforeNextSlot(long leadNs) {
        nextAsn = schedule.nextBusySlot(Math.max(firstUnservedAsn, asn()));
        if (nextAsn == Schedule.NEVER) {
            timer.cancel();
        } else {
            timer.wakeAt(localStartNs(nextAsn) - leadNs);
        }
    }

    private void onScheduleChanged() {
        if (betweenSlots) {
            awaitNextSlot();
        }
    }

    private void openSlot() {
        if (server.exchange().isOpenWindow()) {
            stop();
        }
        betweenSlots = false;
        firstUnservedAsn = nextAsn + 1;
        server.serve(nextAsn);
        if (server.exchange().isOpenWindow()) {
            // Neither a long frame nor a radio that reports late may cost the next slot.
            wakeBeforeNextSlot(0);
        }
    }

    /** Counts what the transceiver reports, and passes it to whoever gave the order. */
    private final class Events implements Transceiver.Listener {
        @Override
        public void onFrame(Frame frame) {
            counters.badChecks += frame.checkOk() ? 0 : 1;
            user().onFrame(frame);
        }

        @Override
        public void onSilence() {
            user().onSilence();
        }

        @Override
        public void onTransmitted(Transceiver.Outcome outcome) {
            counters.busyChannels += outcome == Transceiver.Outcome.CHANNEL_BUSY ? 1 : 0;
            user().onTransmitted(outcome);
        }

        private Transceiver.Listener user() {
            return scanner.isRunning() ? scanner : server.exchange();
        }
    }
}
