package org.fieldwave.sdr;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.locks.LockSupport;
import org.fieldwave.soapy.SoapyException;
import org.fieldwave.soapy.SoapyStream;
import org.fieldwave.soapy.StreamCodes;

/**
 * Reads SoapyHackRF's buffers around a race in its queue. A buffer that arrives while the reader holds another is filed
 * one place too far: one buffer is lost, an old one is delivered again, and nothing is reported. The driver's own
 * readStream holds each buffer for the whole of a copy, and starts to just as the next ones of a bunch arrive.
 *
 * <p>So a buffer is given back before it is copied, which is safe because it is the last to be refilled. Each buffer
 * that has been read is marked. The marks show when a bunch has finished arriving, which is the time to ask the driver,
 * and they give away a buffer that comes again unfilled, which is then counted as lost.
 */
final class HackRfQueue {
    private static final long ALREADY_READ = 0x7F80_807F_817E_7F80L;
    private static final long POLL_NS = 1_000_000;
    private static final long LULL_NS = 250_000;
    private static final int BYTES_PER_SAMPLE = 2;

    private final SoapyStream stream;
    private final MemorySegment[] buffers;
    private final int bufferSamples;

    /** Those left of the buffers that were there at the last lull. */
    private int settledBuffers;

    /** The stream must not have started. */
    HackRfQueue(SoapyStream stream, int count, int bufferSamples) throws SoapyException {
        this.stream = stream;
        this.bufferSamples = bufferSamples;
        buffers = new MemorySegment[count];
        for (int n = 0; n < count; n++) {
            buffers[n] = stream.buffer(n, bufferSamples);
            buffers[n].set(JAVA_LONG_UNALIGNED, 0, ALREADY_READ);
        }
        stream.warmUpPassing();
    }

    /** Reads one whole buffer. Returns its samples, or a code. */
    int read(MemorySegment into, int at, int timeoutUs, SampleClock clock) {
        long deadlineNs = System.nanoTime() + timeoutUs * 1_000L;
        do {
            int index = isTimeToAsk() ? stream.passBuffer() : StreamCodes.TIMEOUT;
            if (index == StreamCodes.TIMEOUT) {
                LockSupport.parkNanos(POLL_NS);
            } else if (index < 0) {
                return index;
            } else if (buffers[index].get(JAVA_LONG_UNALIGNED, 0) == ALREADY_READ) {
                clock.skipped(bufferSamples);
            } else {
                MemorySegment.copy(buffers[index], 0, into, (long) at * BYTES_PER_SAMPLE, buffers[index].byteSize());
                buffers[index].set(JAVA_LONG_UNALIGNED, 0, ALREADY_READ);
                return bufferSamples;
            }
        } while (System.nanoTime() < deadlineNs);
        return StreamCodes.TIMEOUT;
    }

    /** With a long backlog, waiting for a lull would risk more than it saves. */
    private boolean isTimeToAsk() {
        int filled = filledBuffers();
        if (filled > settledBuffers && filled <= buffers.length / 2) {
            LockSupport.parkNanos(LULL_NS);
            if (filledBuffers() != filled) {
                return false;
            }
        }
        settledBuffers = Math.max(0, filled - 1);
        return filled > 0;
    }

    private int filledBuffers() {
        int filled = 0;
        for (MemorySegment buffer : buffers) {
            filled += buffer.get(JAVA_LONG_UNALIGNED, 0) == ALREADY_READ ? 0 : 1;
        }
        return filled;
    }
}
