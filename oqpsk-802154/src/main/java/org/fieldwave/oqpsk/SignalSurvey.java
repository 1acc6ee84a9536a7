package org.fieldwave.oqpsk;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.LagCorrelator;
import org.fieldwave.dsp.kernel.SampleDecoder;

/** Keeps the loudest stretch of a stream, as it was stored, so that the {@link Advisor} needs no second reading. */
final class SignalSurvey {
    private static final long STRETCH_NS = 12_000_000;
    private static final int MAX_STRETCH_SAMPLES = 1 << 20;

    /** Loudness is judged from short probes, closer together than the shortest frame is long. */
    private static final int PROBES = 64;

    private static final int PROBE_SAMPLES = 32;

    private final StreamInfo info;
    private final int sampleBytes;
    private final int stretchSamples;
    private final SampleDecoder decoder;
    private final IqBuffer probe = new IqBuffer(PROBE_SAMPLES);
    private final LagCorrelator meter = new LagCorrelator(1);

    private MemorySegment current;
    private int currentSamples;
    private MemorySegment loudest;
    private int loudestSamples;
    private double loudestEnergy = -1;

    SignalSurvey(StreamInfo info) {
        this.info = info;
        sampleBytes = info.format().bytesPerSample();
        stretchSamples = (int) Math.min(MAX_STRETCH_SAMPLES, info.sampleAt(STRETCH_NS));
        decoder = new SampleDecoder(info.format());
        current = Arena.ofAuto().allocate((long) stretchSamples * sampleBytes);
        loudest = Arena.ofAuto().allocate(current.byteSize());
    }

    void observe(SampleBlock block) {
        for (int done = 0; done < block.count(); ) {
            int part = Math.min(block.count() - done, stretchSamples - currentSamples);
            MemorySegment.copy(
                    block.space(),
                    (long) done * sampleBytes,
                    current,
                    (long) currentSamples * sampleBytes,
                    (long) part * sampleBytes);
            done += part;
            currentSamples += part;
            if (currentSamples == stretchSamples) {
                closeStretch();
            }
        }
        if (block.isLast()) {
            closeStretch();
        }
    }

    private void closeStretch() {
        double energy = 0;
        for (int at = 0; at + PROBE_SAMPLES <= currentSamples; at += stretchSamples / PROBES) {
            decoder.decode(current, at, PROBE_SAMPLES, probe.i, probe.q, 0);

            energy += meter.energyOf(probe, 0, PROBE_SAMPLES);
        }
        if (energy > loudestEnergy) {
            MemorySegment spare = loudest;
            loudest = current;
            current = spare;
            loudestSamples = currentSamples;
            loudestEnergy = energy;
        }
        currentSamples = 0;
    }

    double loudestEnergy() {
        return loudestEnergy;
    }

    StreamInfo info() {
        return info;
    }

    MemorySegment loudestStretch() {
        return loudest.asSlice(0, (long) loudestSamples * sampleBytes);
    }
}
