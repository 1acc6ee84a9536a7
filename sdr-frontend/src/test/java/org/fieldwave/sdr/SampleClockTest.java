package org.fieldwave.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fieldwave.sdr.SampleClock.UNKNOWN;

import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.junit.jupiter.api.Test;

class SampleClockTest {
    private static final int MTU = 131_072;
    private static final int QUEUE = 15;
    private static final StreamInfo HACKRF = info(20e6);

    private final long hostZeroNs = System.nanoTime();

    @Property(seed = "4", tries = 200)
    void stampsGiveTheExactPlaceAtAnyRate(
            @ForAll @DoubleRange(min = 1e6, max = 2e8) double rateHz,
            @ForAll @LongRange(max = 2_000_000_000_000_000_000L) long deviceZeroNs,
            @ForAll @IntRange(min = 1, max = 1_000_000_000) int lost) {
        StreamInfo info = info(rateHz);
        SampleClock clock = new SampleClock(info, 363, 0);
        for (long sample = 0; sample < 36_300; sample += 363) {
            assertThat(clock.place(363, deviceZeroNs + info.nsAt(sample), 0)).isEqualTo(sample);
            assertThat(clock.followsGap()).isFalse();
        }
        clock.overflowed();
        long resumed = 36_300L + lost;

        assertThat(clock.place(363, deviceZeroNs + info.nsAt(resumed), 0)).isEqualTo(resumed);
        assertThat(clock.deviceNs(0)).isEqualTo(deviceZeroNs);
    }

    @Property(seed = "4", tries = 50)
    void theHostsClockCountsDroppedBuffersAfterHoursOfDrift(
            @ForAll @IntRange(min = -100, max = 100) int ppm, @ForAll @IntRange(min = 1, max = 500) int dropped) {
        SampleClock clock = new SampleClock(HACKRF, MTU, QUEUE);
        int read = 1_000_000;
        for (int n = 1; n <= read; n++) {
            clock.place(MTU, UNKNOWN, arrivalNs(n + n % 7 * 0.1, ppm));
        }
        clock.overflowed();

        assertThat(clock.place(MTU, UNKNOWN, arrivalNs(read + QUEUE + dropped + 0.5, ppm)))
                .isEqualTo((long) (read + dropped) * MTU);
    }

    @Test
    void theHostsClockBridgesAReconnection() {
        SampleClock clock = new SampleClock(HACKRF, MTU, QUEUE);
        clock.place(MTU, 7_000_000_000L, arrivalNs(1, 0));
        clock.reconnected();

        assertThat(clock.deviceNs(0)).isEqualTo(UNKNOWN);
        assertThat(clock.place(MTU, 1_000, arrivalNs(301, 0))).isEqualTo(300L * MTU);
        assertThat(clock.deviceNs(300L * MTU)).isEqualTo(1_000);
    }

    @Test
    void aClockThatIsSetMarksAGapButLosesNothing() {
        SampleClock clock = new SampleClock(HACKRF, MTU, 0);
        clock.place(100, 5_000_000_000L, 0);

        assertThat(clock.place(100, 0, 0)).isEqualTo(100);
        assertThat(clock.followsGap()).isTrue();
        assertThat(clock.place(100, 1_800_000_000_000_000_000L, 0)).isEqualTo(200);
    }

    private long arrivalNs(double buffers, int ppm) {
        return hostZeroNs + Math.round(buffers * MTU * 50 * (1 + ppm * 1e-6));
    }

    private static StreamInfo info(double rateHz) {
        return new StreamInfo(SampleFormat.CI8, rateHz, OptionalDouble.empty());
    }
}
