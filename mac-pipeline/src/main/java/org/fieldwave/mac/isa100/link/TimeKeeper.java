package org.fieldwave.mac.isa100.link;

import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.frame.Ack;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.slot.Slot;
import org.fieldwave.mac.slot.SlotEngine;

/** Keeps a node in step with its clock sources, in the three ways that they can tell it the time. */
final class TimeKeeper {
    private static final long LEAST_PATIENCE_NS = 45 * Tai.SECOND_NS;
    private static final int PATIENCE_CYCLES = 16;
    private static final int PATIENCE_KEEP_ALIVES = 3;

    /** A clock that has not learned its drift leaves the receive window in 13 s, at 80 ppm. */
    private static final long FIRST_KEEP_ALIVE_NS = 5 * Tai.SECOND_NS;

    /** The common slots are scarce, and forgive an error. A node that has no others asks no more often than this. */
    private static final long COMMON_KEEP_ALIVE_NS = 12 * Tai.SECOND_NS;

    private static final long COARSE_TICK_NS = Tai.toNs(1, Tai.COARSE_BITS);

    private final Host host;
    private final SlotEngine engine;
    private final LinkTables tables;
    private final Counts<Event> counters;
    private final long keepAliveNs;
    private final Runnable poll;
    private final Runnable onLost;
    private final Timer timer;
    private boolean following;
    private long startedNs;
    private long answeredNs;
    private long advertisedTaiNs;

    TimeKeeper(
            Host host,
            SlotEngine engine,
            LinkTables tables,
            Counts<Event> counters,
            long keepAliveNs,
            Runnable poll,
            Runnable onLost) {
        this.host = host;
        this.engine = engine;
        this.tables = tables;
        this.counters = counters;
        this.keepAliveNs = keepAliveNs;
        this.poll = poll;
        this.onLost = onLost;
        timer = host.newTimer(this::onSilence);
    }

    /** Sets the clock by an advertisement, and asks its sender for the exact time. */
    void follow(Frame frame, long taiNs) {
        engine.clock().set(frame.startNs() + Dpdu.DELIMITER_NS, refine(taiNs));
        following = true;
        advertisedTaiNs = taiNs;
        startedNs = answeredNs = host.nowNs();
        timer.wakeAt(startedNs);
    }

    void stop() {
        following = false;
        timer.cancel();
    }

    /**
     * Whether the node is cut off, and so should not pass its time on. Its children learn this from its next answer, so
     * all that are cut off give up at about the same time, and none lures joining devices meanwhile.
     */
    boolean isStale() {
        return following && (!tables.hasTimeSource() || host.nowNs() - answeredNs > patienceNs() * 3 / 4);
    }

    /** The first way: a clock source sends the time. A replayed advertisement is old, or far off, and is ignored. */
    void onAdvertisement(Frame frame, long taiNs) {
        long aheadNs = refine(taiNs) - engine.clock().networkNs(frame.startNs() + Dpdu.DELIMITER_NS);
        if (taiNs > advertisedTaiNs && Math.abs(aheadNs) <= LinkSettings.GUARD_NS) {
            advertisedTaiNs = taiNs;
            engine.clock().correct(host.nowNs(), aheadNs);
            counters.add(Event.CORRECTIONS_BY_ADVERTISEMENT);
        }
    }

    /** An advertisement that was sent at the usual place in its slot gives the time better than its own field can. */
    private long refine(long taiNs) {
        long nominalNs = engine.grid().startNs(engine.grid().slotAt(taiNs)) + Dpdu.NOMINAL_DELIMITER_NS;
        return Math.abs(nominalNs - taiNs) <= COARSE_TICK_NS ? nominalNs : taiNs;
    }

    /** The second way: it says where in its slot our frame arrived. The third: in a slow hop, also in which slot. */
    void onAck(Slot slot, Ack ack, boolean admitted) {
        SuperframeRow superframe = tables.superframe(slot.link().superframeId());
        boolean slow = superframe != null && superframe.hopsSlowly();
        long theirAsn = superframe != null && ack.slowHopOffset() != MacHeader.ABSENT
                ? slot.asn() + ack.slowHopOffset() - superframe.slowHopOffset(slot.asn())
                : slot.asn();
        long aheadNs = engine.grid().startNs(theirAsn)
                - engine.grid().startNs(slot.asn())
                + ack.arrivalNs()
                - Dpdu.NOMINAL_DELIMITER_NS;
        answeredNs = host.nowNs();
        if (Math.abs(aheadNs) <= LinkSettings.GUARD_NS) {
            engine.clock().correct(answeredNs, aheadNs);
        } else {
            // A leap is not drift, and must not be learned as such.
            engine.clock().set(answeredNs, engine.networkNs() + aheadNs);
            startedNs = answeredNs;
            if (admitted) {
                counters.add(Event.OUT_OF_STEP);
            }
        }
        counters.add(slow ? Event.CORRECTIONS_IN_SLOW_HOP : Event.CORRECTIONS_BY_ACK);
        long pauseNs = Math.min(keepAliveNs, Math.max(FIRST_KEEP_ALIVE_NS, answeredNs - startedNs));
        timer.wakeAt(answeredNs + (LinkKind.of(slot.link()) == LinkKind.COMMON ? COMMON_KEEP_ALIVE_NS : pauseNs));
    }

    /** Advertisements do not count here: only an answer shows that the clock source still knows this node. */
    private void onSilence() {
        if (host.nowNs() - answeredNs > patienceNs()) {
            stop();
            onLost.run();
        } else {
            timer.wakeAt(host.nowNs() + tables.cycleNs());
            poll.run();
        }
    }

    private long patienceNs() {
        return Math.max(
                LEAST_PATIENCE_NS, Math.max(PATIENCE_KEEP_ALIVES * keepAliveNs, PATIENCE_CYCLES * tables.cycleNs()));
    }
}
