package org.fieldwave.runtime.wpan;

import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.stream.DoubleStream;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.oqpsk.OqpskPhy;

/**
 * The stream that a list of frames is sent in: what the user chose, completed so that the frames' channels fit.
 *
 * @param dealt the channels that take turns at frames without a channel; the unknown one stands for 0 Hz
 * @param movesFrames whether frames whose own channel is not among those are dealt too
 */
record SendBand(StreamInfo info, List<Integer> dealt, boolean movesFrames) {
    /** Twice the chip rate, which is also room enough for one channel. */
    private static final double RATE_STEP_HZ = 4e6;

    /** Plans for the channels that the user asked for, or else for those of the frames, each with its first frame. */
    static SendBand of(Overrides chosen, List<Integer> asked, SortedMap<Integer, ListedFrame> own) {
        if (!asked.isEmpty()) {
            StreamInfo info = complete(chosen, asked);
            List<Integer> inBand = asked.stream()
                    .filter(channel -> OqpskPhy.fits(channel, info))
                    .toList();
            if (inBand.isEmpty()
                    || (inBand.size() < asked.size() && chosen.centerHz().isEmpty())) {
                throw new InputException(
                        "--channels " + asked + " do not fit " + describe(info) + "; " + mend(chosen, asked));
            }
            return new SendBand(info, inBand, true);
        }
        own.forEach((channel, frame) -> {
            if (channel < OqpskPhy.FIRST_CHANNEL || channel > OqpskPhy.LAST_CHANNEL) {
                throw frame.refusal("channel " + channel + " is not one of 11 to 26; move it there with --channels");
            }
        });
        List<Integer> needed = own.isEmpty() && chosen.centerHz().isEmpty()
                ? List.of(OqpskPhy.FIRST_CHANNEL)
                : List.copyOf(own.keySet());
        StreamInfo info = complete(chosen, needed);
        own.forEach((channel, frame) -> {
            if (!OqpskPhy.fits(channel, info)) {
                throw frame.refusal("channel " + channel + " lies outside " + describe(info) + "; "
                        + mend(chosen, needed) + ", or move the frames with --channels");
            }
        });
        List<Integer> dealt = chosen.centerHz().isEmpty() ? needed : OqpskPhy.channelsIn(info);
        if (!info.format().complex() && !dealt.stream().anyMatch(channel -> OqpskPhy.fits(channel, info))) {
            throw new InputException("no channel fits " + describe(info) + "; raise --rate, or leave out --center");
        }
        return new SendBand(info, dealt.isEmpty() ? List.of(Frame.UNKNOWN_CHANNEL) : dealt, false);
    }

    boolean keepsChannelOf(ListedFrame frame) {
        return frame.channel().isPresent()
                && (!movesFrames || dealt.contains(frame.channel().getAsInt()));
    }

    double offsetHz(int channel) {
        return channel == Frame.UNKNOWN_CHANNEL
                ? 0
                : OqpskPhy.centerHz(channel) - info.centerHz().orElseThrow();
    }

    private static StreamInfo complete(Overrides chosen, Collection<Integer> channels) {
        SampleFormat format = chosen.format().orElse(SampleFormat.CI16);
        double middleHz =
                (centersHz(channels).min().orElse(0) + centersHz(channels).max().orElse(0)) / 2;
        double aroundHz = chosen.centerHz().orElse(middleHz);
        double reachHz =
                centersHz(channels).map(hz -> Math.abs(hz - aroundHz)).max().orElse(0);
        // Real samples hold only the band above their centre, so they need twice the rate.
        double stepHz = RATE_STEP_HZ * (format.complex() ? 1 : 2);
        double rateHz = chosen.rateHz()
                .orElse(Math.min(stepHz * Math.ceil(1 + 2 * reachHz / RATE_STEP_HZ), OqpskPhy.MAX_RATE_HZ));
        OqpskPhy.requireRate(rateHz);
        double centerHz = chosen.centerHz().orElse(format.complex() ? middleHz : middleHz - rateHz / 4);
        return new StreamInfo(format, rateHz, OptionalDouble.of(centerHz));
    }

    private static DoubleStream centersHz(Collection<Integer> channels) {
        return channels.stream().mapToDouble(OqpskPhy::centerHz);
    }

    private static String mend(Overrides chosen, List<Integer> channels) {
        Overrides free = new Overrides(chosen.format(), OptionalDouble.empty(), OptionalDouble.empty());
        return "without --rate and --center it is " + describe(complete(free, channels));
    }

    private static String describe(StreamInfo info) {
        return Quantities.format(info.rateHz(), "sps") + " at "
                + Quantities.format(info.centerHz().orElseThrow(), "Hz");
    }
}
