package org.fieldwave.mac.autbus.table;

import java.util.EnumMap;
import java.util.Map;
import org.fieldwave.mac.autbus.type.DataType;

/**
 * For each error, a count that no restart clears, and a threshold (8.3.4.2). More errors than the threshold within a
 * second raise an alarm, once for that second.
 */
public final class ErrorCounters {
    /** In the manufacturer's range of table 15, plus the error's code. Writing 0 clears a count. */
    public static final int COUNTS_INDEX = 0x1900;

    public static final int THRESHOLDS_INDEX = 0x1910;

    private static final long WINDOW_NS = 1_000_000_000;
    private static final long DEFAULT_THRESHOLD = 1000;
    private static final long MAX_UINT32 = 0xFFFF_FFFFL;

    private static final class Counter {
        private long total;
        private long threshold = DEFAULT_THRESHOLD;
        private long windowEndNs = Long.MIN_VALUE;
        private long inWindow;
    }

    private final Map<LinkError, Counter> counters = new EnumMap<>(LinkError.class);
    private long alarms;
    private int latestCode;

    /** Returns whether this error raises an alarm. */
    public boolean count(LinkError error, long nowNs) {
        Counter counter = counterOf(error);
        if (nowNs >= counter.windowEndNs) {
            counter.windowEndNs = nowNs + WINDOW_NS;
            counter.inWindow = 0;
        }
        counter.total++;
        latestCode = error.code();
        boolean alarm = counter.inWindow++ == counter.threshold;
        alarms += alarm ? 1 : 0;
        return alarm;
    }

    public long total(LinkError error) {
        return counterOf(error).total;
    }

    public long alarms() {
        return Math.min(alarms, MAX_UINT32);
    }

    /** The code of the latest error; 0 if there was none. */
    public int latestCode() {
        return latestCode;
    }

    public void enterIn(ManagementTable table) {
        for (LinkError error : LinkError.values()) {
            Counter counter = counterOf(error);
            table.offer(COUNTS_INDEX + error.code(), DataType.UINT64, () -> counter.total, value -> {
                counter.total = value == 0 ? 0 : counter.total;
                return value == 0;
            });
            table.offer(THRESHOLDS_INDEX + error.code(), DataType.UINT32, () -> counter.threshold, value -> {
                counter.threshold = value;
                return true;
            });
        }
    }

    private Counter counterOf(LinkError error) {
        return counters.computeIfAbsent(error, _ -> new Counter());
    }
}
