package org.fieldwave.runtime.sim.air;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.InlineChain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.oqpsk.OqpskReceiver;
import org.fieldwave.runtime.sim.world.Station;
import org.jspecify.annotations.Nullable;

/**
 * The sample medium's receiver. It sums all that reaches the antenna around a signal, each sender at its own level,
 * phase, carrier and chip rate, adds noise, and gives the samples to the real demodulator. The silence in between, which
 * is most of the time, is never computed.
 */
final class ModemModel implements ReceiverModel {
    private static final StreamInfo STREAM = new StreamInfo(SampleFormat.CF32, 4e6, OptionalDouble.empty());
    private static final double NOISE_BANDWIDTH_HZ = 2e6;
    private static final double FULL_SCALE_MILLIWATTS = Propagation.milliwatts(-40);
    private static final long BEFORE_NS = 200_000;
    private static final long AFTER_NS = 100_000;

    /** Two of the longest frames, and the margins. */
    private static final int MOST_SAMPLES = 40_000;

    /** A frame that starts farther than this from the signal is another's. */
    private static final long SAME_START_NS = 20_000;

    private final Band band;
    private final RandomGenerator random;
    private final NoiseTable noise;
    private final InlineChain demodulator;
    private final float[] i = new float[MOST_SAMPLES];
    private final float[] q = new float[MOST_SAMPLES];
    private final Frame frame = new Frame(Transceiver.MAX_PSDU_OCTETS);
    private long expectedNs;
    private int expectedLength;
    private boolean found;

    ModemModel(Band band, RandomGenerator random) {
        this.band = band;
        this.random = random;
        noise = new NoiseTable(random);
        OqpskReceiver.Options options = new OqpskReceiver.Options(List.of(), true, false);
        demodulator = new InlineChain(
                STREAM.format(), new OqpskReceiver(STREAM, options, RingLayout.of(1, MOST_SAMPLES), this::onFrame));
    }

    @Override
    public @Nullable Frame receive(Signal signal, Station at) {
        long fromNs = firstStartNs(signal, at) - BEFORE_NS + random.nextLong(STREAM.nsAt(1));
        int count = (int) STREAM.sampleAt(signal.endNs + AFTER_NS - fromNs);
        Arrays.fill(i, 0, count, 0);
        Arrays.fill(q, 0, count, 0);
        for (Signal each : band.signalsOn(signal.channel)) {
            if (each.overlaps(signal.startNs - BEFORE_NS, signal.endNs)) {
                addSignal(each, at, fromNs, count);
            }
        }
        addNoise(at, signal.channel, fromNs, count);
        long streamAheadNs = STREAM.nsAt(demodulator.nextSample()) - fromNs;
        expectedNs = signal.startNs + streamAheadNs;
        expectedLength = signal.length;
        found = false;
        demodulator.process(i, q, count);
        return found ? frame.place(signal.channel, 0, 0, frame.startNs() - streamAheadNs) : null;
    }

    /** A frame that has only just ended is heard whole. Cut off, its payload could pass for a preamble and hide the next. */
    private long firstStartNs(Signal signal, Station at) {
        for (Signal each : band.signalsOn(signal.channel)) {
            if (!each.sender.equals(at) && each.endNs <= signal.startNs && each.endNs > signal.startNs - BEFORE_NS) {
                return each.startNs;
            }
        }
        return signal.startNs;
    }

    /** Contenders start together. A frame of another length is a rival's, and would be handed over at the wrong time. */
    private void onFrame(Frame decoded) {
        if (Math.abs(decoded.startNs() - expectedNs) < SAME_START_NS
                && (decoded.length() == expectedLength || !decoded.checkOk())) {
            frame.copyFrom(decoded);
            found = true;
        }
    }

    private void addSignal(Signal signal, Station at, long fromNs, int count) {
        double ppm = signal.sender.crystal().ppm() - at.crystal().ppm();
        OqpskBurst.of(Octets.copy(signal.psdu, 0, signal.length), (signal.startNs - fromNs) / 1e9)
                .withAmplitude(Math.sqrt(band.propagation().milliwatts(signal.sender, at) / FULL_SCALE_MILLIWATTS))
                .withPhaseRad(random.nextDouble(Math.TAU))
                .withOffsetHz(ppm * 1e-6 * OqpskPhy.centerHz(signal.channel))
                .withClockPpm(ppm)
                .addTo(i, q, 0, count, STREAM.rateHz());
    }

    /** The receiver's own noise, and the interferers', burst by burst. */
    private void addNoise(Station at, int channel, long fromNs, int count) {
        int from = 0;
        for (long burst = Math.floorDiv(fromNs, Interferer.BURST_NS); from < count; burst++) {
            long startNs = burst * Interferer.BURST_NS;
            int to = (int) Math.min(count, STREAM.sampleAt(startNs + Interferer.BURST_NS - fromNs));
            double milliwatts = Band.NOISE_MILLIWATTS + band.interferersMilliwatts(at, channel, startNs, startNs + 1);
            noise.addTo(i, q, from, to, milliwatts / FULL_SCALE_MILLIWATTS * STREAM.rateHz() / NOISE_BANDWIDTH_HZ);
            from = to;
        }
    }
}
