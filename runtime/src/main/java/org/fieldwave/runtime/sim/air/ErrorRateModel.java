package org.fieldwave.runtime.sim.air;

import java.util.random.RandomGenerator;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.runtime.sim.world.Station;

/** The frame medium's receiver: it loses a frame with the chance that its signal to noise and interference gives. */
final class ErrorRateModel implements ReceiverModel {
    /** Above this ratio no bit errs in a lifetime. */
    private static final double FLAWLESS_RATIO = 4;

    /** Another O-QPSK signal looks like chips, not noise, and harms about 3 dB more. */
    private static final double COLLISION_WEIGHT = 2;

    private final Band band;
    private final RandomGenerator random;
    private final Frame frame = new Frame(Transceiver.MAX_PSDU_OCTETS);

    ErrorRateModel(Band band, RandomGenerator random) {
        this.band = band;
        this.random = random;
    }

    @Override
    public Frame receive(Signal signal, Station at) {
        double wanted = band.propagation().milliwatts(signal.sender, at);
        double unwanted = Band.NOISE_MILLIWATTS
                + COLLISION_WEIGHT
                        * band.otherSignalsMilliwatts(at, signal.channel, signal.startNs, signal.endNs, signal)
                + band.interferersMilliwatts(at, signal.channel, signal.startNs, signal.endNs);
        double ratio = wanted / unwanted;
        boolean whole = ratio > FLAWLESS_RATIO
                || random.nextDouble() < Math.pow(1 - bitErrorRate(ratio), 8.0 * (signal.length + 2));
        return frame.content(signal.psdu, 0, signal.length, whole)
                .place(signal.channel, 0, 0, signal.startNs)
                .quality((float) (10 * Math.log10(wanted / Band.NOISE_MILLIWATTS)), Float.NaN, Float.NaN);
    }

    /** Noncoherent detection of 16 orthogonal symbols, at a ratio of signal to noise in 2 MHz. */
    static double bitErrorRate(double ratio) {
        double sum = 0;
        double choose = 16;
        for (int k = 2; k <= 16; k++) {
            choose = choose * (17 - k) / k;
            sum += (k % 2 == 0 ? choose : -choose) * Math.exp(20 * ratio * (1.0 / k - 1));
        }
        return sum / 30;
    }
}
