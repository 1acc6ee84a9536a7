package org.fieldwave.runtime.sim.autbus.wire;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.dsp.model.Cable;
import org.fieldwave.dsp.model.CableFilter;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.ofdm.AutbusTransmitter;

/** Makes each burst's samples once, and brings them to each probe: through the cable, and onto that probe's clock. */
final class Waveforms {
    static final StreamInfo STREAM =
            new StreamInfo(SampleFormat.RF32, TransmitMode.SAMPLE_RATE_HZ, OptionalDouble.empty());

    /** Silence after a burst, in which the cable's response dies away. It leaves the filter empty for its next use. */
    private static final int TAIL_SAMPLES = 2048;

    /** Drawing fresh noise for every probe would cost more than all the modems, so they read from a common stock. */
    private static final int NOISE_SAMPLES = 1 << 20;

    private static final int MAX_FILTERS = 512;

    private final Backbone backbone;
    private final AutbusTransmitter transmitter;
    private final OutgoingFrame frame;
    private final Interpolator interpolator = new Interpolator(0.36, 0.64);
    private final Map<Long, CableFilter> filtersByMillimetre = new BoundedMap<>(MAX_FILTERS);
    private final RandomGenerator random;
    private final float[] noise = new float[NOISE_SAMPLES];
    private final float[] sent;
    private final float[] arrived;
    private final float[] sampled;

    Waveforms(Backbone backbone, TransmitMode mode, double snrDb, RandomGenerator random) {
        this.backbone = backbone;
        this.random = random;
        transmitter = new AutbusTransmitter(STREAM, mode);
        frame = new OutgoingFrame(mode);
        sent = new float[mode.frameSamples() + TAIL_SAMPLES];
        arrived = new float[sent.length];
        sampled = new float[sent.length + TAIL_SAMPLES];
        new Noise(random.nextLong()).addTo(noise, noise.length, AutbusTransmitter.noisePower(STREAM, snrDb));
    }

    /** A node cancels its own echo, but for the synchronization signal, by which a management node's receiver runs. */
    void spread(Burst burst, Collection<Probe> probes) {
        int length = render(burst);
        for (Probe probe : probes) {
            if (!probe.drop().is(burst.sender) || burst.block == null) {
                for (double wayM :
                        backbone.waysM(burst.sender.metres(), probe.drop().metres())) {
                    System.arraycopy(sent, 0, arrived, 0, length);
                    filterOf(wayM).apply(arrived, length);
                    sample(burst, length, probe);
                }
            }
        }
    }

    /** Writes a probe's next samples. */
    void take(Probe probe, float[] out, int count) {
        System.arraycopy(noise, random.nextInt(noise.length - count), out, 0, count);
        probe.takeInto(out, count);
    }

    private int render(Burst burst) {
        if (burst.block == null) {
            frame.clear().addSync();
        } else {
            frame.clear().add(burst.block, burst.octets, 0, burst.octets.capacity());
        }
        int length = 0;
        for (int symbol = burst.firstSymbol(); symbol < burst.endSymbol(); symbol++) {
            length += transmitter.render(frame, symbol, sent, sent, length);
        }
        Arrays.fill(sent, length, length + TAIL_SAMPLES, 0);
        return length + TAIL_SAMPLES;
    }

    private void sample(Burst burst, int length, Probe probe) {
        double step = burst.rate / probe.drop().rate();
        double zeroAt = probe.sampleAt(burst.symbolStartNs(burst.firstSymbol())) - CableFilter.LATENCY_SAMPLES / step;
        long first = (long) Math.ceil(zeroAt + interpolator.reach());
        int count = (int) ((length - 3 * interpolator.reach()) / step);
        interpolator.read(arrived, (first - zeroAt) * step, step, sampled, 0, count);
        probe.add(first, sampled, count);
    }

    private CableFilter filterOf(double wayM) {
        return filtersByMillimetre.computeIfAbsent(
                Math.round(wayM * 1000), mm -> new CableFilter(Cable.twistedPair(mm / 1000.0), STREAM.rateHz()));
    }
}
