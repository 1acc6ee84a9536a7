package org.fieldwave.sdr;

import java.util.Map;
import org.fieldwave.soapy.Direction;

/** What SoapyHackRF needs and does not report. */
final class HackRf {
    static final Gain LISTENING_GAIN = new Gain.Staged(Map.of("LNA", 24.0, "VGA", 20.0, "AMP", 0.0));

    private static final int BUFFER_SAMPLES = 131_072;
    private static final int DEFAULT_QUEUE_BUFFERS = 15;
    private static final double QUEUE_SECONDS = 0.4;
    private static final double AMP_DB = 14;

    private HackRf() {}

    static boolean drives(Abilities radio) {
        return radio.driver().equalsIgnoreCase("hackrf");
    }

    /** The driver's own queue lasts only 98 ms at 20 Msps. */
    static String queueArgument(double rateHz) {
        return "buffers=" + Math.max(DEFAULT_QUEUE_BUFFERS, (int) (rateHz * QUEUE_SECONDS / BUFFER_SAMPLES));
    }

    /**
     * The driver's own spreading asks for steps that the amplifiers do not have, and switches the fragile RF amplifier
     * on early. Here that one comes last.
     */
    static Gain spread(Direction direction, double gainDb) {
        double withoutAmpDb = direction == Direction.RX ? 40 + 62 : 47;
        double ampDb = gainDb > withoutAmpDb ? AMP_DB : 0;
        double restDb = gainDb - ampDb;
        if (direction == Direction.TX) {
            return new Gain.Staged(Map.of("VGA", Math.floor(restDb), "AMP", ampDb));
        }
        double lnaDb = Math.min(40, 8 * Math.floor(restDb * 0.6 / 8));
        return new Gain.Staged(Map.of("LNA", lnaDb, "VGA", 2 * Math.floor((restDb - lnaDb) / 2), "AMP", ampDb));
    }
}
