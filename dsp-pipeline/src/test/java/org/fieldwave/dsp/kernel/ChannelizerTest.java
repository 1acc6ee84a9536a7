package org.fieldwave.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.fieldwave.dsp.model.Noise;

class ChannelizerTest {
    private static final double SPAN_SECONDS = 1.25e-6;
    private static final double OUTPUT_HZ = 4e6;
    private static final int OUTPUTS = 150;

    private static double pulse(double seconds) {
        return Math.abs(seconds) < SPAN_SECONDS / 2
                ? Math.pow(Math.cos(Math.PI * seconds / SPAN_SECONDS), 2) / SPAN_SECONDS
                : 0;
    }

    @Property(tries = 25, seed = "1")
    void equalsMixingFilteringAndSamplingEachChannelPlainly(
            @ForAll @IntRange(min = 25, max = 1000) int rateHundredKhz,
            @ForAll @IntRange(min = 1, max = 16) int channels,
            @ForAll boolean onGrid,
            @ForAll @LongRange(max = 10_000_000_000L) long firstOutput) {
        double rateHz = rateHundredKhz * 1e5;
        SplittableRandom random = new SplittableRandom(rateHundredKhz);
        double lowestHz = random.nextDouble(-rateHz / 2, 0);
        double[] offsetsHz = IntStream.range(0, channels)
                .mapToDouble(n -> onGrid ? lowestHz + n * rateHz / 32 : random.nextDouble(-rateHz / 2, rateHz / 2))
                .toArray();
        check(rateHz, offsetsHz, firstOutput);
    }

    /** Such channels have a period, by which the windows are folded. */
    @Property(tries = 25, seed = "3")
    void soDoChannelsFiveMegahertzApart(
            @ForAll @IntRange(min = 5, max = 100) int rateMhz,
            @ForAll @IntRange(min = 1, max = 16) int channels,
            @ForAll @LongRange(max = 10_000_000_000L) long firstOutput) {
        double rateHz = (channels % 3 == 0 ? rateMhz : rateMhz / 5 * 5) * 1e6;
        check(
                rateHz,
                IntStream.range(0, channels).mapToDouble(n -> 5e6 * n - 30e6).toArray(),
                firstOutput);
    }

    @Property(tries = 6, seed = "2")
    void soDoesOneChannelAtTheOutputRate(
            @ForAll @IntRange(min = -1, max = 1) int offsetMhz, @ForAll @LongRange(max = 5000) long first) {
        check(OUTPUT_HZ, new double[] {offsetMhz * 1.1e6}, first);
    }

    private static void check(double rateHz, double[] offsetsHz, long firstOutput) {
        ResamplingGrid grid = new ResamplingGrid(rateHz, OUTPUT_HZ, SPAN_SECONDS, 12e-9);
        long inputSample = grid.firstInput(firstOutput);
        int inputs = (int) (grid.firstInput(firstOutput + OUTPUTS) - inputSample) + grid.taps();
        IqBuffer input = new IqBuffer(inputs);
        new Noise(1).addTo(input.i, input.q, inputs, 1);
        IqBuffer[] whole = new IqBuffer[offsetsHz.length];
        IqBuffer[] parts = new IqBuffer[offsetsHz.length];
        Arrays.setAll(whole, _ -> new IqBuffer(OUTPUTS));
        Arrays.setAll(parts, _ -> new IqBuffer(OUTPUTS));

        Channelizer channelizer = new Channelizer(grid, ChannelizerTest::pulse, offsetsHz, inputs);
        channelizer.process(input, inputSample, firstOutput, OUTPUTS, whole, 0);
        channelizer.process(input, inputSample, firstOutput, 37, parts, 0);
        channelizer.process(input, inputSample, firstOutput + 37, OUTPUTS - 37, parts, 37);

        for (int channel = 0; channel < offsetsHz.length; channel++) {
            assertThat(Arrays.copyOf(parts[channel].i, OUTPUTS)).isEqualTo(Arrays.copyOf(whole[channel].i, OUTPUTS));
            for (int n = 0; n < OUTPUTS; n += 7) {
                double instant = Math.rint((firstOutput + n) * (rateHz / OUTPUT_HZ * grid.phases())) / grid.phases();
                double re = 0;
                double im = 0;
                for (int k = 0; k < inputs; k++) {
                    double weight = pulse((inputSample + k - instant) / rateHz) / rateHz;
                    if (weight != 0) {
                        double rad = -Math.TAU * (offsetsHz[channel] / rateHz * (inputSample + k) % 1);
                        re += weight * (input.i[k] * Math.cos(rad) - input.q[k] * Math.sin(rad));
                        im += weight * (input.i[k] * Math.sin(rad) + input.q[k] * Math.cos(rad));
                    }
                }
                assertThat(Math.hypot(whole[channel].i[n] - re, whole[channel].q[n] - im))
                        .isCloseTo(0, within(1e-4));
            }
        }
    }
}
