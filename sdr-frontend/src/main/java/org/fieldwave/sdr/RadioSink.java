package org.fieldwave.sdr;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.fieldwave.dsp.SampleSink;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.soapy.StreamCodes;

/**
 * Sends all that is written as one burst; {@link #close} returns once its last sample has left the antenna.
 *
 * <p>The burst starts only when the backlog is full or complete, so that a modulator that has yet to warm up cannot
 * starve the radio. Without a clock to time it, silence goes before and after it: a HackRF garbles its first buffers,
 * sends only full ones, and cancels those in flight when it is stopped.
 */
public final class RadioSink implements SampleSink {
    private static final int BACKLOG_SAMPLES = 1 << 23;
    private static final int LEAST_CHUNK_SAMPLES = 1 << 14;
    private static final int GUARD_BUFFERS = 4;
    private static final long START_DELAY_NS = 200_000_000;
    private static final long DRAIN_SLACK_NS = 500_000_000;
    private static final int REPORT_WAIT_US = 10_000;

    private final Link link;
    private final Port port;
    private final BurstWriter writer;
    private final SampleEncoder encoder;
    private final boolean timed;

    /** The unit of writing, a whole number of the driver's buffers. */
    private final int chunkSamples;

    private final int capacity;
    private final MemorySegment backlog;
    private final float[] zeros;
    private long written;
    private long sent;
    private long endNs;
    private boolean started;
    private volatile boolean over;

    RadioSink(Link link, Port port, Duration patience) {
        this.link = link;
        this.port = port;
        writer = new BurstWriter(link, port, patience.toNanos());
        encoder = new SampleEncoder(port.info().format());
        timed = link.abilities().hasClock();
        chunkSamples = Math.ceilDiv(LEAST_CHUNK_SAMPLES, port.mtuSamples()) * port.mtuSamples();
        capacity = Math.max(GUARD_BUFFERS + 1, BACKLOG_SAMPLES / chunkSamples) * chunkSamples;
        backlog = Arena.ofAuto().allocate((long) capacity * info().format().bytesPerSample(), Long.BYTES);
        zeros = new float[chunkSamples];
    }

    /** The rate and centre are those that the radio has read back. */
    @Override
    public StreamInfo info() {
        return port.info();
    }

    @Override
    public void write(float[] i, float[] q, int count) throws IOException {
        if (written == 0 && count > 0) {
            appendSilence(guardSamples());
        }
        append(i, q, count);
    }

    /** Drops what has not been sent, and all that is written from now on. Any thread may call this. */
    public void abandon() {
        over = true;
    }

    public TransmitReport report() {
        return writer.report();
    }

    /** Sends the rest, waits for it to leave, and closes the radio. */
    @Override
    public void close() throws IOException {
        try (link) {
            if (written > 0 && !over) {
                finish();
            }
        } finally {
            over = true;
        }
    }

    private int guardSamples() {
        return timed ? BurstSender.TAIL_SAMPLES : GUARD_BUFFERS * port.mtuSamples();
    }

    private void finish() throws IOException {
        appendSilence(guardSamples() + (timed ? 0 : Math.floorMod(-written, port.mtuSamples())));
        while (sent < written && !over) {
            sendChunk(written - sent <= chunkSamples);
        }
        drain();
    }

    private void appendSilence(int count) throws IOException {
        for (int left = count; left > 0; left -= zeros.length) {
            append(zeros, zeros, Math.min(left, zeros.length));
        }
    }

    private void append(float[] i, float[] q, int count) throws IOException {
        int done = 0;
        while (done < count && !over) {
            if (written - sent == capacity) {
                sendChunk(false);
            }
            int at = (int) (written % capacity);
            int part = Math.min(count - done, chunkSamples - at % chunkSamples);
            encoder.encode(i, q, done, part, backlog, at);
            done += part;
            written += part;
        }
    }

    private void sendChunk(boolean last) throws IOException {
        writer.countUnderflows(timed || sent > guardSamples());
        long startNs = started ? BurstWriter.UNTIMED : start();
        int count = (int) Math.min(chunkSamples, written - sent);
        int code = writer.write(backlog, (int) (sent % capacity), count, startNs, last);
        sent += count;
        endNs = Math.max(endNs, System.nanoTime()) + info().nsAt(count);
        if (code != 0) {
            over = true;
        }
        if (code != 0 && code != StreamCodes.TIME_ERROR) {
            throw new IOException(link.abilities().name() + " stopped taking samples (" + link.describe(code)
                    + "); check its cable and power");
        }
        if (!last) {
            writer.poll();
        }
    }

    /** Starts the stream, and gives the burst's time. */
    private long start() throws IOException {
        started = true;
        if (!link.enter()) {
            throw new IOException("the radio is closed");
        }
        try {
            port.activate();
            endNs = System.nanoTime() + (timed ? START_DELAY_NS : 0);
            return timed ? link.device().timeNs() + START_DELAY_NS : BurstWriter.UNTIMED;
        } catch (IOException e) {
            over = true;
            throw e;
        } finally {
            link.leave();
        }
    }

    /** A USRP reports the end of a burst and a HackRF that it has run dry. With other radios, time must tell. */
    private void drain() {
        writer.countUnderflows(timed);
        while (!over && System.nanoTime() - endNs < DRAIN_SLACK_NS) {
            int code = writer.nextReport(REPORT_WAIT_US);
            boolean due = System.nanoTime() >= endNs;
            if (code == StreamCodes.END_BURST || (due && !timed && code == StreamCodes.UNDERFLOW)) {
                return;
            }
            LockSupport.parkNanos(1_000_000);
        }
    }
}
