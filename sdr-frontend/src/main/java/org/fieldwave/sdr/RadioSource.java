package org.fieldwave.sdr;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.soapy.SoapyStream;
import org.fieldwave.soapy.StreamCodes;

/**
 * A radio's receive stream, in its native format, read straight into the ring. A block is filled unless samples are
 * missing within it, so the block's size sets the latency. Lost samples show as a jump in the sample index.
 */
public final class RadioSource implements SampleSource {
    /** Short, so that a request to stop is soon seen. */
    private static final int TIMEOUT_US = 100_000;

    private static final int LONGEST_READ_SAMPLES = 1 << 16;

    private final Link link;
    private final Port port;
    private final SampleClock clock;
    private final Recovery recovery;
    private final long bytesPerSample;

    /** Asked for less than a buffer, a driver without stamps may drop samples on a timeout, and nothing would tell. */
    private final boolean wholeBuffers;

    /** Samples that have been read but belong in a later block. */
    private final MemorySegment held;

    private final int heldCapacity;
    private int heldAt;
    private int heldCount;

    private long readFirstSample;
    private boolean readFollowsGap;
    private long remainingSamples = Long.MAX_VALUE;
    private boolean started;

    RadioSource(Link link, Port port, SampleClock clock, Recovery recovery) {
        this.link = link;
        this.port = port;
        this.clock = clock;
        this.recovery = recovery;
        bytesPerSample = port.info().format().bytesPerSample();
        wholeBuffers = !link.abilities().hasClock();
        heldCapacity = wholeBuffers ? port.mtuSamples() : LONGEST_READ_SAMPLES;
        held = Arena.ofAuto().allocate(heldCapacity * bytesPerSample, Long.BYTES);
    }

    /** The rate and centre are those that the radio has read back. */
    @Override
    public StreamInfo info() {
        return port.info();
    }

    @Override
    public boolean isLive() {
        return true;
    }

    /** The smallest block of at least this size that is filled without a copy. */
    public int blockSamplesNear(int samples) {
        return wholeBuffers ? Math.ceilDiv(samples, heldCapacity) * heldCapacity : samples;
    }

    /** Ends the stream once it has given this many more samples. */
    public void endAfter(long samples) {
        remainingSamples = samples;
    }

    /** Whether the size of some gap was judged by the host's clock, for want of time stamps. */
    public boolean lossIsEstimated() {
        return clock.hasEstimated();
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        if (remainingSamples == 0 || link.isClosed()) {
            return false;
        }
        if (!started) {
            start();
        }
        int wanted = (int) Math.min(block.capacity(), remainingSamples);
        int filled = 0;
        while (filled < wanted) {
            int count = heldCount > 0 ? 0 : fetch(block.space(), filled, wanted - filled);
            if ((count == 0 && heldCount == 0) || (readFollowsGap && filled > 0)) {
                break;
            }
            if (count == 0) {
                count = takeHeld(block.space(), filled, wanted - filled);
            }
            if (readFollowsGap) {
                block.markGap();
                readFollowsGap = false;
            }
            filled += count;
            readFirstSample += count;
            block.filled(readFirstSample - filled, filled);
        }
        remainingSamples -= filled;
        return true;
    }

    /** Closes the whole radio. */
    @Override
    public void close() {
        link.close();
    }

    private void start() throws IOException {
        started = true;
        if (link.enter()) {
            try {
                port.activate();
            } finally {
                link.leave();
            }
        }
    }

    /** Reads once, and returns how many samples are in their place in the block. Others may now be held. */
    private int fetch(MemorySegment space, int at, int room) throws IOException {
        boolean direct = !wholeBuffers || room >= heldCapacity;
        int count = direct ? receive(space, at, Math.min(room, heldCapacity)) : receive(held, 0, heldCapacity);
        if (count <= 0) {
            recovery.onFailure(count);
            return 0;
        }
        recovery.onSamples();
        if (direct && !(readFollowsGap && at > 0)) {
            return count;
        }
        if (direct) {
            MemorySegment.copy(space, at * bytesPerSample, held, 0, count * bytesPerSample);
        }
        heldAt = 0;
        heldCount = count;
        return 0;
    }

    private int receive(MemorySegment into, int at, int most) {
        if (!link.enter()) {
            return StreamCodes.STREAM_ERROR;
        }
        try {
            SoapyStream stream = port.stream();
            HackRfQueue queue = port.hackRfQueue();
            int count =
                    queue == null ? stream.read(into, at, most, TIMEOUT_US) : queue.read(into, at, TIMEOUT_US, clock);
            if (count > 0) {
                long stampNs = stream.had(StreamCodes.HAS_TIME) ? stream.timeNs() : SampleClock.UNKNOWN;
                readFirstSample = clock.place(count, stampNs, System.nanoTime());
                readFollowsGap = clock.followsGap();
            }
            return count;
        } finally {
            link.leave();
        }
    }

    private int takeHeld(MemorySegment space, int at, int room) {
        int count = Math.min(room, heldCount);
        MemorySegment.copy(held, heldAt * bytesPerSample, space, at * bytesPerSample, count * bytesPerSample);
        heldAt += count;
        heldCount -= count;
        return count;
    }
}
