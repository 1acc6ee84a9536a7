package org.fieldwave.mac.slot;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;
import org.jspecify.annotations.Nullable;

/**
 * Runs a node's schedule on its transceiver. In each slot that has links it sends the most urgent packet that one of
 * them carries, else a frame of the protocol's own, else it listens. It takes no lock and allocates nothing.
 *
 * <p>An engine starts stopped. A node that keeps the network's time sets its {@link #clock()} and calls {@link #start};
 * any other first calls {@link #scan}.
 */
public final class SlotEngine {
    private enum State {
        STOPPED,
        SCANNING,
        BETWEEN_SLOTS,
        CHOOSING,
        SENDING,
        AWAITING_ACK,
        LISTENING,
        ACKNOWLEDGING
    }

    private final Host host;
    private final Transceiver transceiver;
    private final SlotProtocol protocol;
    private final PacketQueue queue;
    private final Backoff backoff;
    private final SlottedCsma csma;
    private final Timer timer;
    private final Schedule schedule = new Schedule(this::onScheduleChanged);
    private final NetworkClock clock = new NetworkClock();
    private final SlotCounters counters = new SlotCounters();
    private final Slot slot = new Slot();
    private final Outgoing outgoing = new Outgoing();
    private final List<Link> dueLinks = new ArrayList<>();

    private SlotGrid grid;
    private State state = State.STOPPED;
    private long lastAsn;
    private long nextAsn;
    private @Nullable Packet sending;
    private int[] scanChannels = {};
    private long dwellNs;
    private int scanChannel;
    private long dwellEndNs;

    public SlotEngine(Host host, Transceiver transceiver, SlotGrid grid, int packetBuffers, SlotProtocol protocol) {
        this.host = host;
        this.transceiver = transceiver;
        this.grid = grid;
        this.protocol = protocol;
        queue = new PacketQueue(packetBuffers);
        backoff = new Backoff(host.random());
        csma = new SlottedCsma(host.random());
        timer = host.newTimer(this::openSlot);
        transceiver.setListener(new Events());
    }

    public SlotGrid grid() {
        return grid;
    }

    /** For a node that learns the length of a slot by scanning. Call it before {@link #start}. */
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

    /** Listens on one channel after another. They are drawn at random, lest the scan keep step with the hopping. */
    public void scan(int[] channels, long dwellNs) {
        halt(State.SCANNING);
        scanChannels = channels.clone();
        this.dwellNs = dwellNs;
        dwellEndNs = host.nowNs();
        continueScan();
    }

    /** Sets the clock by a frame that was sent {@code txOffsetNs} into the given slot. */
    public void synchronize(Frame frame, long asn, long txOffsetNs) {
        clock.set(frame.startNs(), grid.startNs(asn) + txOffsetNs);
    }

    /** Follows the schedule from now on. */
    public void start() {
        halt(State.BETWEEN_SLOTS);
        lastAsn = Long.MIN_VALUE;
        awaitNextSlot();
    }

    /** Falls silent, and keeps the schedule and the queue. */
    public void stop() {
        halt(State.STOPPED);
    }

    /** Stops, and forgets the schedule and the queue. */
    public void reset() {
        stop();
        schedule.clear();
        queue.clear();
        backoff.reset();
    }

    private void halt(State next) {
        state = next;
        sending = null;
        csma.close();
        timer.cancel();
        transceiver.idle();
    }

    private void continueScan() {
        long nowNs = host.nowNs();
        if (nowNs >= dwellEndNs) {
            scanChannel = scanChannels[host.random().nextInt(scanChannels.length)];
            dwellEndNs = nowNs + dwellNs;
            protocol.writeProbe(scanChannel, outgoing.cleared());
            if (outgoing.length() > 0) {
                transceiver.transmit(
                        scanChannel, nowNs + transceiver.leadNs(), outgoing.octets(), outgoing.length(), 0);
                return;
            }
        }
        transceiver.listen(scanChannel, nowNs, dwellEndNs);
    }

    private void onScheduleChanged() {
        if (state == State.BETWEEN_SLOTS) {
            awaitNextSlot();
        }
    }

    private void awaitNextSlot() {
        state = State.BETWEEN_SLOTS;
        nextAsn = schedule.nextBusySlot(Math.max(lastAsn + 1, asn()));
        if (nextAsn == Schedule.NEVER) {
            timer.cancel();
        } else {
            timer.wakeAt(clock.localNs(grid.startNs(nextAsn)) - transceiver.leadNs());
        }
    }

    /** Goes on to the next slot, unless the protocol has redirected the engine from inside a callback. */
    private void closeSlot(State expected) {
        if (state == expected && csma.isOpen()) {
            contend();
        } else if (state == expected) {
            awaitNextSlot();
        }
    }

    private void openSlot() {
        state = State.CHOOSING;
        lastAsn = nextAsn;
        slot.open(nextAsn, clock.localNs(grid.startNs(nextAsn)));
        giveUpSpentPackets();
        schedule.linksAt(nextAsn, dueLinks);
        if (state == State.CHOOSING && (openContention() || (!sendPacket() && !sendOwnFrame() && !listen()))) {
            closeSlot(State.CHOOSING);
        }
    }

    private boolean openContention() {
        int slots = dueLinks.isEmpty() ? 0 : protocol.contentionSlots(dueLinks.getFirst());
        if (slots > 0) {
            use(dueLinks.getFirst());
            long endNs = clock.localNs(grid.startNs(slot.asn() + slots));
            csma.open(slot.startNs() + slot.timing().txOffsetNs(), endNs, slot.timing());
        }
        return slots > 0;
    }

    /** One step of a contention period: sends if the back-off is about to end, and otherwise listens until then. */
    private void contend() {
        state = State.CHOOSING;
        giveUpSpentPackets();
        if (state != State.CHOOSING) {
            return;
        }
        long nowNs = host.nowNs();
        long leadNs = transceiver.leadNs();
        Packet packet = firstCarried();
        long atNs = packet == null ? SlottedCsma.NEVER : csma.sendingNs(nowNs + leadNs, packet.attempts());
        // The second lead is for a radio that reports the end of a window late.
        long untilNs = Math.min(atNs - SlottedCsma.ASSESSMENT_NS, csma.endNs()) - 2 * leadNs;
        if (untilNs > nowNs) {
            state = State.LISTENING;
            transceiver.listen(slot.channel(), nowNs, untilNs);
            return;
        }
        if (packet != null && atNs != SlottedCsma.NEVER) {
            slot.open(slot.asn(), atNs - slot.timing().txOffsetNs());
            protocol.writeFrame(slot, packet, outgoing.cleared());
            if (transmit(packet)) {
                return;
            }
        }
        csma.close();
        awaitNextSlot();
    }

    private void giveUpSpentPackets() {
        for (int place = queue.size() - 1; place >= 0; place = Math.min(place, queue.size()) - 1) {
            Packet packet = queue.get(place);
            if (packet.isSpent(slot.asn())) {
                queue.remove(packet);
                counters.givenUp++;
                protocol.onGivenUp(packet);
            }
        }
    }

    private boolean sendPacket() {
        for (int n = 0; n < dueLinks.size() && queue.size() > 0; n++) {
            Packet packet = useToTransmit(dueLinks.get(n)) ? firstCarried() : null;
            if (packet != null && !(slot.link().isShared() && backoff.defers())) {
                protocol.writeFrame(slot, packet, outgoing.cleared());
                if (transmit(packet)) {
                    return true;
                }
            }
        }
        return false;
    }

    private @Nullable Packet firstCarried() {
        for (int place = 0; place < queue.size(); place++) {
            if (protocol.carries(slot, queue.get(place))) {
                return queue.get(place);
            }
        }
        return null;
    }

    private boolean sendOwnFrame() {
        for (int n = 0; n < dueLinks.size(); n++) {
            Link link = dueLinks.get(n);
            // A packet that is backing off must not be overtaken on its own link.
            if (useToTransmit(link) && firstCarried() == null) {
                protocol.writeOwnFrame(slot, outgoing.cleared());
                if (transmit(null)) {
                    return true;
                }
            }
            if (link.receives()
                    && n + 1 < dueLinks.size()
                    && dueLinks.get(n + 1).superframeId() != link.superframeId()) {
                // Listening in this superframe comes before filling a slot of a later one.
                break;
            }
        }
        return false;
    }

    private boolean useToTransmit(Link link) {
        if (!link.transmits()) {
            return false;
        }
        use(link);
        return slot.startNs() + slot.timing().txOffsetNs() >= host.nowNs();
    }

    private void use(Link link) {
        slot.use(link, schedule.channel(link, slot.asn()), protocol.timing(link));
    }

    private boolean transmit(@Nullable Packet packet) {
        if (outgoing.length() == 0) {
            return false;
        }
        state = State.SENDING;
        sending = packet;
        long atNs = slot.startNs() + slot.timing().txOffsetNs();
        transceiver.transmit(
                slot.channel(),
                atNs,
                outgoing.octets(),
                outgoing.length(),
                slot.timing().clearNs());
        return true;
    }

    private boolean listen() {
        for (int n = 0; n < dueLinks.size(); n++) {
            if (dueLinks.get(n).receives()) {
                use(dueLinks.get(n));
                state = State.LISTENING;
                long fromNs = slot.startNs() + slot.timing().rxOffsetNs();
                transceiver.listen(
                        slot.channel(), fromNs, fromNs + slot.timing().rxWaitNs());
                return true;
            }
        }
        return false;
    }

    private void awaitAck() {
        state = State.AWAITING_ACK;
        SlotTiming timing = slot.timing();
        long endNs = slot.startNs() + timing.txOffsetNs() + Transceiver.durationNs(outgoing.length());
        long fromNs = endNs + timing.rxAckDelayNs();
        transceiver.listen(slot.channel(), fromNs, fromNs + timing.ackWaitNs());
    }

    private void finishAttempt(Attempt attempt) {
        State during = state;
        Packet packet = sending;
        sending = null;
        counters.count(attempt);
        csma.startAfresh();
        if (slot.link().isShared() && attempt == Attempt.ACKNOWLEDGED) {
            backoff.reset();
        } else if (slot.link().isShared() && !attempt.succeeded() && attempt != Attempt.LATE) {
            backoff.onFailure();
        }
        if (packet != null && !attempt.succeeded()) {
            packet.countFailure();
        }
        protocol.onAttempt(slot, packet, attempt);
        if (packet != null && attempt.succeeded() && state == during) {
            queue.remove(packet);
        }
        closeSlot(during);
    }

    private void receive(Frame frame) {
        protocol.onFrame(slot, frame, outgoing.cleared());
        if (state == State.LISTENING && outgoing.length() > 0) {
            state = State.ACKNOWLEDGING;
            long endNs = frame.startNs() + Transceiver.durationNs(frame.length());
            transceiver.transmit(
                    slot.channel(), endNs + slot.timing().ackDelayNs(), outgoing.octets(), outgoing.length(), 0);
        } else {
            closeSlot(State.LISTENING);
        }
    }

    private final class Events implements Transceiver.Listener {
        @Override
        public void onFrame(Frame frame) {
            if (!frame.checkOk()) {
                counters.badChecks++;
                onSilence();
            } else if (state == State.SCANNING) {
                protocol.onScanned(frame);
                if (state == State.SCANNING) {
                    continueScan();
                }
            } else if (state == State.AWAITING_ACK) {
                Attempt attempt = protocol.readAck(slot, frame);
                if (state == State.AWAITING_ACK) {
                    finishAttempt(attempt);
                }
            } else {
                receive(frame);
            }
        }

        @Override
        public void onSilence() {
            switch (state) {
                case SCANNING -> continueScan();
                case AWAITING_ACK -> finishAttempt(Attempt.UNANSWERED);
                default -> closeSlot(State.LISTENING);
            }
        }

        @Override
        public void onTransmitted(Transceiver.Outcome outcome) {
            if (state == State.SCANNING) {
                continueScan();
            } else if (state == State.ACKNOWLEDGING) {
                counters.lateAcks += outcome == Transceiver.Outcome.LATE ? 1 : 0;
                closeSlot(State.ACKNOWLEDGING);
            } else if (outcome == Transceiver.Outcome.CHANNEL_BUSY && csma.isOpen() && csma.backsOffAgain()) {
                contend();
            } else if (outcome == Transceiver.Outcome.SENT && outgoing.wantsAck()) {
                awaitAck();
            } else {
                finishAttempt(
                        switch (outcome) {
                            case SENT -> Attempt.SENT;
                            case CHANNEL_BUSY -> Attempt.CHANNEL_BUSY;
                            case LATE -> Attempt.LATE;
                        });
            }
        }
    }
}
