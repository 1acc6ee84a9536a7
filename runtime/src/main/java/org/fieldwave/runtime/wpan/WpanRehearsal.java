package org.fieldwave.runtime.wpan;

import java.util.List;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;

/**
 * A made-up signal to warm a receiver up on. It is busy and varied, since compiled code that meets a branch for the
 * first time is thrown away: frames strong, weak and damaged, off frequency, on top of each other, and pauses.
 */
public final class WpanRehearsal {
    private static final double SECONDS = 0.04;
    private static final int MOST_SAMPLES = 1 << 21;
    private static final int MOST_CHANNELS = 4;
    private static final double NOISE_POWER = 1e-3;

    private WpanRehearsal() {}

    /** With no channels given, it uses those in the band, or else 0 Hz. */
    public static MemorySource of(StreamInfo info, List<Integer> channels) {
        int count = (int) Math.min(MOST_SAMPLES, SECONDS * info.rateHz());
        float[] i = new float[count];
        float[] q = new float[count];
        List<Double> offsetsHz = OqpskPhy.channelsIn(info).stream()
                .filter(channel -> channels.isEmpty() || channels.contains(channel))
                .limit(MOST_CHANNELS)
                .map(channel -> OqpskPhy.centerHz(channel) - info.centerHz().orElseThrow())
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        for (double offsetHz : offsetsHz.isEmpty() ? List.of(0.0) : offsetsHz) {
            double startSeconds = 0;
            while (startSeconds * info.rateHz() < count) {
                OqpskBurst burst = burst(random, startSeconds, offsetHz, info.rateHz());
                burst.addTo(i, q, 0, count, info.rateHz());
                startSeconds = burst.endSeconds() + random.nextDouble(-50e-6, 400e-6);
            }
        }
        new Noise(1).addTo(i, q, count, NOISE_POWER);
        return MemorySource.of(info, i, q);
    }

    /** A PSDU of random octets that ends in its FCS. */
    public static byte[] psdu(SplittableRandom random, int octets) {
        byte[] psdu = new byte[octets];
        random.nextBytes(psdu);
        Octets.appendFcs(new UnsafeBuffer(psdu), 0, octets - Crc16.OCTETS);
        return psdu;
    }

    private static OqpskBurst burst(SplittableRandom random, double startSeconds, double offsetHz, double rateHz) {
        byte[] psdu = psdu(random, random.nextInt(5, random.nextInt(10) == 0 ? OqpskPhy.MAX_PSDU_OCTETS : 16));
        if (random.nextInt(8) == 0) {
            psdu[0]++;
        }
        double ebN0Db = random.nextDouble(3, 30);
        return OqpskBurst.of(psdu, startSeconds)
                .withOffsetHz(offsetHz + random.nextDouble(-150e3, 150e3))
                .withClockPpm(random.nextDouble(-80, 80))
                .withAmplitude(Math.sqrt(NOISE_POWER / OqpskPhy.noisePower(1, ebN0Db, rateHz)));
    }
}
