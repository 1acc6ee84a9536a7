package org.fieldwave.runtime.sim.air;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.wpan.WpanRehearsal;
import org.fieldwave.sdr.BurstSender;
import org.fieldwave.sdr.Hopper;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.Tuning;

/** Both directions of a radio, in the network's time. That begins once the stream has settled. */
final class LiveStreams {
    private static final double FULL_AMPLITUDE = 0.7;
    private static final long SETTLING_NS = 500_000;
    private static final long NOT_BEGUN = -1;
    private static final int REHEARSED_BURSTS = 300;

    final StreamInfo info;
    /** Whether the band holds every channel. If not, the radio is retuned for each. */
    final boolean wide;

    final EnergyDetector detector;

    private final Radio radio;
    private final BurstSender sender;
    private final Hopper hopper;
    private final float[] i;
    private final float[] q;
    private long zeroSample = NOT_BEGUN;
    private long loadedSample;
    private long lateReported;

    LiveStreams(Radio radio, StreamInfo info, Tuning transmitter, List<Integer> channels) throws IOException {
        this.radio = radio;
        this.info = info;
        wide = channels.stream().allMatch(channel -> OqpskPhy.fits(channel, info));
        i = new float[(int) info.sampleAt(Transceiver.durationNs(Transceiver.MAX_PSDU_OCTETS + 1))];
        q = new float[i.length];
        detector = new EnergyDetector(info);
        sender = radio.bursts(transmitter, i.length);
        hopper = radio.hopper(wide ? 0 : info.rateHz());
        hopper.requireReach(OqpskPhy.centerHz(channels.getFirst()), OqpskPhy.centerHz(channels.getLast()));
    }

    /** Makes bursts that are never sent, until that code is compiled. */
    void rehearse() {
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < REHEARSED_BURSTS; n++) {
            load(WpanRehearsal.psdu(random, 20), random.nextLong(1L << 32), 0, Transceiver.FULL_POWER_DBM);
            newlyLate();
        }
    }

    void beginAt(long sample) {
        zeroSample = sample;
    }

    boolean hasBegun() {
        return zeroSample != NOT_BEGUN;
    }

    long nsAt(long sample) {
        return networkNs(info.nsAt(sample));
    }

    long networkNs(long streamNs) {
        return streamNs - info.nsAt(zeroSample);
    }

    long sampleAt(long networkNs) {
        return zeroSample + info.sampleAt(networkNs);
    }

    /** Where the channel will lie in the band, in Hz; NaN if the radio cannot be there in time. */
    double tune(int channel, long forNs, long notBeforeNs) {
        return hopper.tune(
                OqpskPhy.centerHz(channel), sampleAt(Math.max(0, Math.max(forNs - SETTLING_NS, notBeforeNs))));
    }

    /** Makes a frame's burst ready for {@link #send}. */
    void load(byte[] psdu, long atNs, double offsetHz, int powerDbm) {
        long first = (long) Math.floor(atNs * info.rateHz() / 1e9);
        int count = (int) info.sampleAt(Transceiver.durationNs(psdu.length) + 2000);
        Arrays.fill(i, 0, count, 0);
        Arrays.fill(q, 0, count, 0);
        OqpskBurst.of(psdu, atNs / 1e9)
                .withAmplitude(FULL_AMPLITUDE * Math.pow(10, (powerDbm - Transceiver.FULL_POWER_DBM) / 20.0))
                .withOffsetHz(offsetHz)
                .addTo(i, q, first, count, info.rateHz());
        sender.load(i, q, count);
        loadedSample = zeroSample + first;
    }

    /** False if the burst's time has passed. */
    boolean send() {
        return radio.nowSample() < loadedSample && sender.sendLoaded(loadedSample);
    }

    /** How many more bursts the radio has found late after it took them. */
    long newlyLate() {
        sender.poll();
        long late = sender.report().late() - lateReported;
        lateReported += late;
        return late;
    }
}
