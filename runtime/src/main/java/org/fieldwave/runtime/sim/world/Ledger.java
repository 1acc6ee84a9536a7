package org.fieldwave.runtime.sim.world;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.fieldwave.mac.node.Counts;

/**
 * The accounts of a run. To tell a lost value from one that is on its way at the end, a simulation closes the ledger
 * and runs on, unseen, for as long as such a value could live: those that still arrive count as neither.
 */
public final class Ledger {
    private static final long DEFAULT_LIFETIME_NS = 60_000_000_000L;
    private static final int LATENCY_DIGITS = 4;

    private final EventLoop loop;
    private final boolean live;
    private final Map<Station, List<Flow>> flows = new LinkedHashMap<>();
    private final Map<String, LongSupplier> figures = new LinkedHashMap<>();
    private final Histogram latencyNs = new Histogram(LATENCY_DIGITS);
    private long lifetimeNs = DEFAULT_LIFETIME_NS;
    private long longestLatencyNs;
    private long duplicates;
    private long corrupt;
    private long deadlineMisses;
    private boolean open = true;
    private long endNs;

    /** In a live run, the two ends of a flow may be in different processes. */
    Ledger(EventLoop loop, boolean live) {
        this.live = live;
        this.loop = loop;
    }

    /** A new flow of values from a device, or of setpoints to it. Make it once, outside the boot action. */
    public Flow newFlow(Station device) {
        Flow flow = new Flow(this);
        flows.computeIfAbsent(device, _ -> new ArrayList<>()).add(flow);
        return flow;
    }

    /** Says how long after it was sent a value can still arrive. The default is a minute. */
    public void setValueLifetimeNs(long ns) {
        lifetimeNs = ns;
    }

    /** Counts a transmission that was too late for its time, or a cyclic value that was. */
    public void countDeadlineMiss() {
        deadlineMisses += open ? 1 : 0;
    }

    /** Adds a number to the summary, under a name in snake case. It is read at the end. */
    public void addFigure(String name, LongSupplier figure) {
        figures.put(name, figure);
    }

    /** Adds a figure for each kind of event, under its name in lower case. */
    public <E extends Enum<E>> void addFigures(Counts<E> counts) {
        counts.kinds().forEach(kind -> addFigure(kind.name().toLowerCase(Locale.ROOT), () -> counts.get(kind)));
    }

    /** False once the run's time is up: nothing may be written or shown after that. */
    public boolean isOpen() {
        return open;
    }

    /** When the run's time was up; until then, the time now. */
    public long endNs() {
        return open ? loop.nowNs() : endNs;
    }

    /** The figures as they stand. */
    public Map<String, Long> figures() {
        Map<String, Long> now = new LinkedHashMap<>();
        figures.forEach((name, figure) -> now.put(name, figure.getAsLong()));
        return now;
    }

    public long total(ToLongFunction<Flow> count) {
        return allFlows().mapToLong(count).sum();
    }

    public long total(Station device, ToLongFunction<Flow> count) {
        return flows.getOrDefault(device, List.of()).stream().mapToLong(count).sum();
    }

    public long onTheirWay() {
        return total(Flow::onTheirWay);
    }

    public long duplicates() {
        return duplicates;
    }

    /** Values that arrived but were never sent. */
    public long corrupt() {
        return corrupt;
    }

    public long deadlineMisses() {
        return deadlineMisses;
    }

    public long latencyNsAt(double percentile) {
        return Math.min(longestLatencyNs, latencyNs.getValueAtPercentile(percentile));
    }

    /** Closes the accounts, and runs on until every missing value has arrived or is too old to. */
    public void closeAndDrain() {
        endNs = loop.nowNs();
        open = false;
        long stepNs = Math.max(1, lifetimeNs / 200);
        while (total(flow -> flow.missingSince(loop.nowNs() - lifetimeNs)) > 0) {
            loop.runUntil(loop.nowNs() + stepNs);
        }
    }

    /** Closes the accounts where time cannot run on. A value younger than the slowest so far is taken to be on its way. */
    public void close() {
        endNs = loop.nowNs();
        open = false;
        long patienceNs = latencyNs.getTotalCount() == 0 ? lifetimeNs : 2 * longestLatencyNs;
        allFlows().forEach(flow -> flow.presumeOnTheirWaySince(loop.nowNs() - patienceNs));
    }

    boolean isLive() {
        return live;
    }

    long nowNs() {
        return loop.nowNs();
    }

    void countLatency(long ns) {
        latencyNs.recordValue(ns);
        longestLatencyNs = Math.max(longestLatencyNs, ns);
    }

    void countDuplicate() {
        duplicates += open ? 1 : 0;
    }

    void countCorrupt() {
        corrupt += open ? 1 : 0;
    }

    private Stream<Flow> allFlows() {
        return flows.values().stream().flatMap(List::stream);
    }
}
