package org.fieldwave.runtime.sim.autbus.wire;

import java.util.Arrays;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.dsp.kernel.Rotator;
import org.fieldwave.ofdm.AutbusTransmitter;

/** Turns symbols into a radio's complex samples, at any fraction of a sample and on the bus's clock, not the radio's. */
final class Baseband {
    private static final double CENTER_HZ = SideBand.UPPER.lowHz();
    private static final double HALF_WIDTH_HZ = CENTER_HZ - SideBand.LOWER.lowHz();

    /** The mirror image of a real signal begins this far from the centre. */
    private static final double MIRROR_HZ = CENTER_HZ + SideBand.LOWER.lowHz();

    final float[] i;
    final float[] q;

    private final StreamInfo info;
    private final AutbusTransmitter transmitter;
    private final Interpolator interpolator =
            new Interpolator(HALF_WIDTH_HZ / TransmitMode.SAMPLE_RATE_HZ, MIRROR_HZ / TransmitMode.SAMPLE_RATE_HZ);
    private final Rotator rotator = new Rotator();
    private final float[] re;
    private final float[] im;
    private final int margin = 2 * interpolator.reach();

    Baseband(StreamInfo info, TransmitMode mode) {
        this.info = info;
        transmitter = new AutbusTransmitter(Waveforms.STREAM, mode);
        re = new float[mode.frameSamples() + 2 * margin];
        im = new float[re.length];
        i = new float[mostSamples(info, mode)];
        q = new float[i.length];
    }

    static int mostSamples(StreamInfo info, TransmitMode mode) {
        return (int) info.sampleAt(mode.frameNs() * 101 / 100);
    }

    /**
     * Writes a run of a frame's symbols to {@link #i} and {@link #q}, and returns how many samples that makes.
     *
     * @param startSample where the run begins in the stream
     * @param firstSample the first that is wanted, which is not before that
     * @param rate how much faster than the radio's clock the bus runs
     */
    int render(OutgoingFrame frame, int firstSymbol, int endSymbol, double startSample, long firstSample, double rate) {
        int length = 0;
        for (int symbol = firstSymbol; symbol < endSymbol; symbol++) {
            length += transmitter.render(frame, symbol, re, re, margin + length);
        }
        Arrays.fill(re, margin + length, 2 * margin + length, 0);
        Arrays.fill(im, 0, 2 * margin + length, 0);
        for (int n = margin; n < margin + length; n++) {
            re[n] *= 2; // Half of a real signal lies in its mirror image.
        }
        double centerTurns = CENTER_HZ / TransmitMode.SAMPLE_RATE_HZ;
        rotator.rotate(re, im, margin, length, 0, -centerTurns);

        double step = rate * TransmitMode.SAMPLE_RATE_HZ / info.rateHz();
        double position = (firstSample - startSample) * step;
        int count = (int) ((length - position) / step);
        interpolator.read(re, margin + position, step, i, 0, count);
        interpolator.read(im, margin + position, step, q, 0, count);
        double tunedTurns = info.centerHz().orElseThrow() / info.rateHz();
        rotator.rotate(
                i,
                q,
                0,
                count,
                (position * centerTurns - firstSample * tunedTurns) % 1,
                step * centerTurns - tunedTurns);
        return count;
    }
}
