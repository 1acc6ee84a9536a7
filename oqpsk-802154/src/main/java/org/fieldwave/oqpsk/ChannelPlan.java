package org.fieldwave.oqpsk;

import java.util.List;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;

/** Which channels to decode in a stream, and where they lie in it. */
record ChannelPlan(List<Tuning> tunings) {
    record Tuning(int channel, double offsetHz) {}

    /** With no wish, every channel in the band; where the centre places none there, the signal at 0 Hz. */
    static ChannelPlan of(StreamInfo info, List<Integer> wanted) {
        wanted.forEach(OqpskPhy::centerHz);
        List<Integer> inBand = OqpskPhy.channelsIn(info);
        if (info.centerHz().isEmpty() || (wanted.isEmpty() && inBand.isEmpty())) {
            return atZero(info, wanted);
        }
        double centerHz = info.centerHz().getAsDouble();
        List<Tuning> tunings = inBand.stream()
                .filter(channel -> wanted.isEmpty() || wanted.contains(channel))
                .map(channel -> new Tuning(channel, OqpskPhy.centerHz(channel) - centerHz))
                .toList();
        if (tunings.isEmpty()) {
            throw new InputException(
                    Quantities.format(info.rateHz(), "sps") + " around " + Quantities.format(centerHz, "Hz") + " holds "
                            + (inBand.isEmpty() ? "no channel" : "channels " + inBand) + ", and none of " + wanted
                            + "; change --channels, --center or --rate");
        }
        return new ChannelPlan(tunings);
    }

    private static ChannelPlan atZero(StreamInfo info, List<Integer> wanted) {
        if (!info.format().complex()) {
            throw new InputException(
                    "real samples hold no 802.15.4 channel at 0 Hz; for a bus give --phy autbus, else give the"
                            + " frequency that 0 Hz stands for with --center, or, if they are I and Q, a complex --format");
        }
        if (wanted.size() > 1) {
            throw new InputException("several channels need the recording's centre frequency; give it with --center");
        }
        return new ChannelPlan(List.of(new Tuning(wanted.isEmpty() ? Frame.UNKNOWN_CHANNEL : wanted.getFirst(), 0)));
    }

    double[] offsetsHz() {
        return tunings.stream().mapToDouble(Tuning::offsetHz).toArray();
    }
}
