package org.fieldwave.sdr;

import java.lang.foreign.MemorySegment;
import org.fieldwave.soapy.SoapyStream;
import org.fieldwave.soapy.StreamCodes;

/** Hands samples to a driver, however few it takes at a time, and counts its reports. Allocates nothing. */
final class BurstWriter {
    static final long UNTIMED = SampleClock.UNKNOWN;

    private static final int LONGEST_TIMEOUT_US = 100_000;

    /** A radio that underflows without end must not hold its poller for ever. */
    private static final int MOST_REPORTS_AT_ONCE = 64;

    private final Link link;
    private final Port port;
    private final long patienceNs;
    private final int timeoutUs;
    private boolean countsUnderflows = true;
    private long bursts;
    private long late;
    private long underflows;
    private long failed;

    /** @param patienceNs how long the driver may take no sample */
    BurstWriter(Link link, Port port, long patienceNs) {
        this.link = link;
        this.port = port;
        this.patienceNs = patienceNs;
        timeoutUs = Math.clamp(patienceNs / 1_000, 1, LONGEST_TIMEOUT_US);
    }

    /**
     * Writes a burst, or the next part of one.
     *
     * @param startNs on the device's clock, or {@link #UNTIMED}
     * @return 0, or the code of the failure that ended the burst
     */
    int write(MemorySegment samples, int at, int count, long startNs, boolean endsBurst) {
        int result = StreamCodes.STREAM_ERROR;
        if (link.enter()) {
            try {
                result = writeAll(port.stream(), samples, at, count, startNs, endsBurst);
            } finally {
                link.leave();
            }
        }
        if (result == StreamCodes.TIME_ERROR) {
            late++;
        } else if (result != 0) {
            failed++;
        } else if (endsBurst) {
            bursts++;
        }
        return result;
    }

    /** Counts a burst that could not even be offered. */
    void refuse() {
        failed++;
    }

    /** An underflow outside the signal, which is how a HackRF idles, does no harm. */
    void countUnderflows(boolean counts) {
        countsUnderflows = counts;
    }

    /** Counts the reports that are waiting. */
    void poll() {
        for (int n = 0; n < MOST_REPORTS_AT_ONCE; n++) {
            int code = nextReport(0);
            if (code == StreamCodes.TIMEOUT || code == StreamCodes.NOT_SUPPORTED || code == StreamCodes.STREAM_ERROR) {
                return;
            }
        }
    }

    /** Waits for one report and counts it. Gives its code, or END_BURST for a burst that has gone out. */
    int nextReport(int waitUs) {
        if (!link.enter()) {
            return StreamCodes.STREAM_ERROR;
        }
        try {
            int code = port.stream().readStatus(waitUs);
            late += code == StreamCodes.TIME_ERROR ? 1 : 0;
            underflows += code == StreamCodes.UNDERFLOW && countsUnderflows ? 1 : 0;
            failed += code == StreamCodes.CORRUPTION ? 1 : 0;
            return code == 0 && port.stream().had(StreamCodes.END_BURST) ? StreamCodes.END_BURST : code;
        } finally {
            link.leave();
        }
    }

    TransmitReport report() {
        return new TransmitReport(bursts, late, underflows, failed);
    }

    private int writeAll(SoapyStream stream, MemorySegment samples, int at, int count, long startNs, boolean ends) {
        long progressNs = System.nanoTime();
        int done = 0;
        while (done < count) {
            int part = Math.min(count - done, port.mtuSamples());
            boolean timed = done == 0 && startNs != UNTIMED;
            int flags = (timed ? StreamCodes.HAS_TIME : 0) | (ends && done + part == count ? StreamCodes.END_BURST : 0);
            int result = stream.write(samples, at + done, part, flags, timed ? startNs : 0, timeoutUs);
            if (result > 0) {
                done += result;
                progressNs = System.nanoTime();
            } else if (result != 0 && result != StreamCodes.TIMEOUT && result != StreamCodes.UNDERFLOW) {
                return result;
            } else if (System.nanoTime() - progressNs >= patienceNs) {
                return StreamCodes.TIMEOUT;
            }
            underflows += result == StreamCodes.UNDERFLOW && countsUnderflows ? 1 : 0;
        }
        return 0;
    }
}
