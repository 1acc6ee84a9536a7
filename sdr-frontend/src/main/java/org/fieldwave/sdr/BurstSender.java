package org.fieldwave.sdr;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleEncoder;

/** Sends bursts at set samples of the receive stream, in order of time, from one thread. Allocates nothing. */
public final class BurstSender {
    /** Zeros after each burst, which push its last samples out of the radio's interpolation filters. */
    public static final int TAIL_SAMPLES = 32;

    /** A driver that takes nothing for a whole slot has missed the burst's time anyway. */
    private static final long PATIENCE_NS = 10_000_000;

    private final StreamInfo info;
    private final SampleClock clock;
    private final BurstWriter writer;
    private final SampleEncoder encoder;
    private final MemorySegment samples;
    private final float[] zeros = new float[TAIL_SAMPLES];
    private int loaded;

    BurstSender(Link link, Port port, SampleClock clock, int maxBurstSamples) {
        this.clock = clock;
        info = port.info();
        writer = new BurstWriter(link, port, PATIENCE_NS);
        encoder = new SampleEncoder(info.format());
        samples = Arena.ofAuto()
                .allocate(
                        (long) (maxBurstSamples + TAIL_SAMPLES) * info.format().bytesPerSample(), Long.BYTES);
    }

    /** The rate and centre that the transmitter has read back. */
    public StreamInfo info() {
        return info;
    }

    /**
     * Queues a burst whose first sample leaves when the receiver takes {@code atSample}.
     *
     * @return whether the driver took it; that it was on time, only a later {@link #poll} tells
     */
    public boolean send(long atSample, float[] i, float[] q, int count) {
        load(i, q, count);
        return sendLoaded(atSample);
    }

    /** The slow half of {@link #send}, for a caller that must decide at the last moment whether to send. */
    public void load(float[] i, float[] q, int count) {
        encoder.encode(i, q, 0, count, samples, 0);
        encoder.encode(zeros, zeros, 0, TAIL_SAMPLES, samples, count);
        loaded = count + TAIL_SAMPLES;
    }

    /** The quick half. */
    public boolean sendLoaded(long atSample) {
        long startNs = clock.deviceNs(atSample);
        if (startNs == SampleClock.UNKNOWN) {
            writer.refuse();
            return false;
        }
        return writer.write(samples, 0, loaded, startNs, true) == 0;
    }

    /** Collects the radio's reports without waiting. Call it often: a driver keeps only so many. */
    public void poll() {
        writer.poll();
    }

    /** The counts up to the last {@link #poll}. */
    public TransmitReport report() {
        return writer.report();
    }
}
