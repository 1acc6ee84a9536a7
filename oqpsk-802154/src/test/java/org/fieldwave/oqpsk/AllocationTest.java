package org.fieldwave.oqpsk;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vectors are objects until the compiler has done its work, so the stream runs until one whole lap allocates nothing. */
class AllocationTest {
    private static final int MAX_LAPS = 3000;

    private static final class LapMeter implements FrameHandler {
        private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        private final long lapSamples;
        private @Nullable Pipeline pipeline;
        private long lapEndSample;
        private long bytesBefore;
        private int frames;
        private int framesInCleanLap;

        LapMeter(long lapSamples) {
            this.lapSamples = lapSamples;
        }

        @Override
        public void onFrame(Frame frame) {
            frames++;
        }

        @Override
        public void onProgress(long sample) {
            if (sample >= lapEndSample && framesInCleanLap == 0) {
                if (threads.getCurrentThreadAllocatedBytes() == bytesBefore) {
                    framesInCleanLap = frames;
                    pipeline.stop();
                }
                frames = 0;
                lapEndSample = sample + lapSamples;
                bytesBefore = threads.getCurrentThreadAllocatedBytes();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"4e6, 2425e6", "12.5e6, 2425.2e6"})
    void nothingIsAllocatedFromSamplesToFrames(double rateHz, double centerHz) throws IOException {
        Air air = Air.band(SampleFormat.CI16, rateHz, centerHz, 0.05, 1);
        for (int n = 0; n < 30; n++) {
            air.add(air.burst(20, 2e-4 + n * 1.6e-3).withAmplitude(0.05).withOffsetHz(air.offsetHz(15)));
        }
        MemorySource source = air.noise(0.05, 12).tone(0, 0.05).source().range(0, (long) MAX_LAPS * air.i.length);
        LapMeter meter = new LapMeter(air.i.length);
        meter.pipeline = new Pipeline(
                source, new OqpskReceiver(air.info, OqpskReceiver.Options.DEFAULT, RingLayout.of(1, 4096), meter));
        meter.pipeline.run();
        assertThat(meter.framesInCleanLap).isGreaterThanOrEqualTo(29);
    }
}
