package org.fieldwave.runtime.sim.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.oqpsk.OqpskBurst;
import org.junit.jupiter.api.Test;

class EnergyDetectorTest {
    private static final double RATE_HZ = 20e6;
    private static final int SAMPLES = 2560;

    private final StreamInfo info =
            new StreamInfo(SampleFormat.parse("cf32").orElseThrow(), RATE_HZ, OptionalDouble.empty());
    private final EnergyDetector detector = new EnergyDetector(info);

    /** Assesses the channel at +2.5 MHz while a frame is on the air, in noise of -50 dBFS in each channel. */
    private boolean isClear(double frameOffsetHz, double amplitude) {
        float[] i = new float[SAMPLES];
        float[] q = new float[SAMPLES];
        OqpskBurst.of(new byte[20], 0)
                .withOffsetHz(frameOffsetHz)
                .withAmplitude(amplitude)
                .addTo(i, q, 0, SAMPLES, RATE_HZ);
        new Noise(1).addTo(i, q, SAMPLES, 1e-4);
        SampleBlock block = new SampleBlock(0, info.format(), 0, SAMPLES);
        new SampleEncoder(info.format()).encode(i, q, 0, SAMPLES, block.space(), 0);
        block.filled(0, SAMPLES);
        detector.gather(0, SAMPLES);
        assertThat(detector.take(block)).isTrue();
        return detector.wasClear(2.5e6);
    }

    @Test
    void onlyAStrongFrameOnTheChannelItselfMakesItBusy() {
        assertThat(isClear(0, 0)).isTrue();
        assertThat(isClear(2.5e6, 0.1)).isFalse();
        assertThat(isClear(2.5e6, 0.02)).isTrue();
        assertThat(isClear(-2.5e6, 0.5)).isTrue();
        assertThat(isClear(7.5e6, 0.5)).isTrue();
    }
}
