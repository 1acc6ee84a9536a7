package org.fieldwave.perf.signal;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.model.Multipath;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.wpan.WpanRehearsal;

/**
 * Random frames on every channel of a band, each from its own sender, in white noise.
 *
 * @param busyShare the share of the time in which a channel carries a frame, up to 0.7
 * @param ebN0Db of the frames on even channels
 * @param oddChannelGainDb how much stronger the others are
 */
public record OqpskTraffic(
        StreamInfo info,
        int minOctets,
        int maxOctets,
        double busyShare,
        double ebN0Db,
        double oddChannelGainDb,
        Senders senders) {
    /** The load that the speed of one channel is quoted for. */
    public static final OqpskTraffic ONE_CHANNEL = usual(SampleFormat.CI16, 4e6, OptionalDouble.empty());

    /** The load that the speed of all 16 channels is quoted for. */
    public static final OqpskTraffic ALL_CHANNELS = usual(SampleFormat.CI16, 100e6, OptionalDouble.empty());

    private static final double SHORTEST_GAP_SECONDS = 192e-6;

    /** Of the noise and one strong frame together; eight at once still stay below full scale. */
    private static final double RMS_LEVEL = 0.1;

    /** How far senders stray; each frame draws its own values, evenly within these limits. */
    public record Senders(double maxOffsetHz, double maxClockPpm, double rmsDelaySeconds) {
        /** Two devices, each 40 ppm off (802.15.4-2006 6.5.3.3 and 6.9.4). */
        public static final Senders WORST_ALLOWED = new Senders(196e3, 80, 0);
    }

    /** A frame as a receiver should report it. */
    public record Sent(int channel, String psduHex) {
        public static Sent of(Frame frame) {
            return new Sent(frame.channel(), HexFormat.of().formatHex(frame.toByteArray()));
        }
    }

    /** Samples that can be played over and over, since no frame crosses their end. */
    public record Recording(MemorySource samples, List<Sent> sent) {}

    /**
     * Each channel 30 % busy with frames of any length: one alone at an Eb/N0 of 12 dB, or several at 14 dB beside
     * neighbours 20 dB stronger. With no centre given, the band holds as many channels as it can.
     */
    public static OqpskTraffic usual(SampleFormat format, double rateHz, OptionalDouble centerHz) {
        double middleHz = (OqpskPhy.centerHz(18) + OqpskPhy.centerHz(19)) / 2;
        StreamInfo between = new StreamInfo(format, rateHz, OptionalDouble.of(centerHz.orElse(middleHz)));
        StreamInfo upon = new StreamInfo(format, rateHz, OptionalDouble.of(centerHz.orElse(OqpskPhy.centerHz(18))));
        StreamInfo info =
                OqpskPhy.channelsIn(upon).size() > OqpskPhy.channelsIn(between).size() ? upon : between;
        boolean alone = OqpskPhy.channelsIn(info).size() == 1;
        return new OqpskTraffic(
                info, 10, OqpskPhy.MAX_PSDU_OCTETS, 0.3, alone ? 12 : 14, alone ? 0 : 20, Senders.WORST_ALLOWED);
    }

    /** Fills so much time, with at most so many frames on each channel. */
    public Recording record(double seconds, int maxFrames, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int count = (int) (seconds * info.rateHz());
        float[] i = new float[count];
        float[] q = new float[count];
        double oddGain = Math.pow(10, oddChannelGainDb / 20);
        double noiseRatio = OqpskPhy.noisePower(1, ebN0Db, info.rateHz());
        double amplitude = RMS_LEVEL / Math.sqrt(oddGain * oddGain + noiseRatio);
        List<Sent> sent = new ArrayList<>();
        for (int channel : OqpskPhy.channelsIn(info)) {
            double offsetHz = OqpskPhy.centerHz(channel) - info.centerHz().orElseThrow();
            double idleFrom = 0;
            for (int n = 0; n < maxFrames; n++) {
                byte[] psdu = WpanRehearsal.psdu(random, random.nextInt(minOctets, maxOctets + 1));
                OqpskBurst burst = OqpskBurst.of(psdu, idleFrom + gapSeconds(psdu.length, random))
                        .withAmplitude(amplitude * (channel % 2 == 1 ? oddGain : 1))
                        .withOffsetHz(offsetHz + senders.maxOffsetHz() * random.nextDouble(-1, 1))
                        .withClockPpm(senders.maxClockPpm() * random.nextDouble(-1, 1))
                        .withPhaseRad(random.nextDouble(Math.TAU));
                idleFrom = burst.endSeconds();
                if (idleFrom + SHORTEST_GAP_SECONDS > seconds) {
                    break;
                }
                for (Multipath.Echo echo :
                        Multipath.draw(senders.rmsDelaySeconds(), random).echoes()) {
                    burst.via(echo).addTo(i, q, 0, count, info.rateHz());
                }
                sent.add(new Sent(channel, HexFormat.of().formatHex(psdu)));
            }
        }
        new Noise(random.nextLong()).addTo(i, q, count, noiseRatio * amplitude * amplitude);
        return new Recording(MemorySource.of(info, i, q), List.copyOf(sent));
    }

    /** A time that is sure to hold so many frames on a channel. */
    public double secondsFor(int frames) {
        return frames * (OqpskPhy.durationNs(maxOctets) * 1.01e-9 + longestGapSeconds(maxOctets))
                + SHORTEST_GAP_SECONDS;
    }

    private double gapSeconds(int octets, SplittableRandom random) {
        return random.nextDouble(SHORTEST_GAP_SECONDS, longestGapSeconds(octets));
    }

    private double longestGapSeconds(int octets) {
        double meanSeconds = OqpskPhy.durationNs(octets) * 1e-9 * (1 / busyShare - 1);
        return Math.max(2 * meanSeconds - SHORTEST_GAP_SECONDS, 2 * SHORTEST_GAP_SECONDS);
    }
}
