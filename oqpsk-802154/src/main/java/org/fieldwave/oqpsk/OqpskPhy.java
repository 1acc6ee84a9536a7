package org.fieldwave.oqpsk;

import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;

/** The numbers of the 2450 MHz PHY (802.15.4-2006 6.1.2, 6.3 and 6.5). */
public final class OqpskPhy {
    public static final int FIRST_CHANNEL = 11;
    public static final int LAST_CHANNEL = 26;
    public static final double CHIP_RATE_HZ = 2e6;
    public static final double BIT_RATE_HZ = 250e3;
    public static final long SYMBOL_NS = 16_000;
    public static final int MAX_PSDU_OCTETS = 127;

    /** Preamble, start-of-frame delimiter and length. */
    public static final int HEADER_OCTETS = 6;

    public static final double MIN_RATE_HZ = 2e6;
    public static final double MAX_RATE_HZ = 500e6;

    static final int PREAMBLE_SYMBOLS = 8;
    static final int SFD = 0xA7;

    private static final double FIRST_CENTER_HZ = 2405e6;
    private static final double SPACING_HZ = 5e6;

    /** This much on each side of the centre holds over 90 % of a frame's power. */
    private static final double HALF_WIDTH_HZ = 0.8e6;

    private OqpskPhy() {}

    public static double centerHz(int channel) {
        if (channel < FIRST_CHANNEL || channel > LAST_CHANNEL) {
            throw new InputException("there is no channel " + channel + " at 2.4 GHz; choose from 11 to 26");
        }
        return FIRST_CENTER_HZ + SPACING_HZ * (channel - FIRST_CHANNEL);
    }

    /** Whether the channel lies inside the stream's band. Real samples cover only the side above their centre. */
    public static boolean fits(int channel, StreamInfo info) {
        if (info.centerHz().isEmpty()) {
            return false;
        }
        double offsetHz = centerHz(channel) - info.centerHz().getAsDouble();
        double lowestHz = info.format().complex() ? -info.rateHz() / 2 : 0;
        return offsetHz - HALF_WIDTH_HZ >= lowestHz && offsetHz + HALF_WIDTH_HZ <= info.rateHz() / 2;
    }

    /** The channels inside the stream's band; none if its centre is not known. */
    public static List<Integer> channelsIn(StreamInfo info) {
        return IntStream.rangeClosed(FIRST_CHANNEL, LAST_CHANNEL)
                .filter(channel -> fits(channel, info))
                .boxed()
                .toList();
    }

    public static void requireRate(double rateHz) {
        if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
            throw new InputException("802.15.4 needs a rate of 2 to 500 Msps, not " + Quantities.format(rateHz, "sps")
                    + "; give --rate with its prefix, as in 4M");
        }
    }

    /** From the first chip of the preamble to the last of the PSDU. */
    public static long durationNs(int psduOctets) {
        return 2 * SYMBOL_NS * (HEADER_OCTETS + psduOctets);
    }

    /** The power of white noise, over the whole sampled band, that gives a burst this Eb/N0. */
    public static double noisePower(double burstPower, double ebN0Db, double rateHz) {
        return burstPower / BIT_RATE_HZ / Math.pow(10, ebN0Db / 10) * rateHz;
    }

    /** The link quality indicator of 6.9.8: 0 at a signal-to-noise ratio of -5 dB, and 8 more for each dB above. */
    public static int lqi(double snrDb) {
        return Math.clamp(Math.round(8 * (snrDb + 5)), 0, 255);
    }
}
