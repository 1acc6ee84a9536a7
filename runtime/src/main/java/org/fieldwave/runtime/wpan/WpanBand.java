package org.fieldwave.runtime.wpan;

import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.receive.Band;

/** Where to tune a radio for 802.15.4 channels. */
public final class WpanBand {
    private static final double ONE_CHANNEL_RATE_HZ = 4e6;
    private static final double SPACING_HZ = 5e6;

    private WpanBand() {}

    /** Fills in what was left out. Without channels or a centre, the band holds as many as it can from 11 up. */
    public static Band of(List<Integer> channels, OptionalDouble rateHz, OptionalDouble centerHz) {
        if (channels.isEmpty()) {
            double rate = rateHz.orElse(ONE_CHANNEL_RATE_HZ);
            int all = OqpskPhy.LAST_CHANNEL - OqpskPhy.FIRST_CHANNEL + 1;
            int count = Math.clamp((long) (rate / SPACING_HZ), 1, all);
            return new Band(
                    rate, centerHz.orElse(OqpskPhy.centerHz(OqpskPhy.FIRST_CHANNEL) + (count - 1) * SPACING_HZ / 2));
        }
        double lowHz = OqpskPhy.centerHz(Collections.min(channels));
        double highHz = OqpskPhy.centerHz(Collections.max(channels));
        double center = centerHz.orElse((lowHz + highHz) / 2);
        double reachHz = Math.max(highHz - center, center - lowHz);
        double enoughHz = reachHz == 0 ? ONE_CHANNEL_RATE_HZ : Math.ceil((2 * reachHz + SPACING_HZ) / 1e6) * 1e6;
        return new Band(rateHz.orElse(enoughHz), center);
    }
}
