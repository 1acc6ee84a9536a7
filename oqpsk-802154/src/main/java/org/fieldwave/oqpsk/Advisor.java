package org.fieldwave.oqpsk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;

/** Explains a stream that gave no frame, by measuring its loudest stretch and decoding it again under other guesses. */
final class Advisor {
    private static final double BURST_POWER_RATIO = 3;
    private static final double SIGNAL_PROMINENCE = 2;
    private static final double CLIPPED_SHARE = 0.01;
    private static final double TOLERATED_OFFSET_HZ = 250e3;

    /** Trials are made on this much at most, since each runs a whole receiver. */
    private static final int TRIAL_SAMPLES = 1 << 18;

    private static final List<SampleFormat> COMMON_FORMATS =
            List.of(SampleFormat.CI16, SampleFormat.CF32, SampleFormat.CI8, SampleFormat.CU8);
    private static final List<Double> COMMON_RATES_HZ = List.of(4e6, 8e6, 10e6, 20e6, 2e6, 2.5e6, 5e6, 16e6, 25e6);

    private record Guess(String advice, double snrDb) {}

    private final StreamInfo info;
    private final MemorySegment stored;
    private final ChannelPlan plan;
    private final boolean swapIq;
    private final long badFrames;
    private final int count;
    private final IqBuffer samples;
    private final long invalidValues;

    Advisor(SignalSurvey survey, ChannelPlan plan, boolean swapIq, long badFrames) {
        this.swapIq = swapIq;
        this.plan = plan;
        this.badFrames = badFrames;
        info = survey.info();
        stored = survey.loudestStretch();
        count = (int) (stored.byteSize() / info.format().bytesPerSample());
        samples = new IqBuffer(count);
        SampleDecoder decoder = new SampleDecoder(info.format());
        decoder.decode(stored, 0, count, swapIq ? samples.q : samples.i, swapIq ? samples.i : samples.q, 0);
        invalidValues = decoder.invalidValues();
    }

    List<String> advise() {
        if (info.nsAt(count) < OqpskPhy.durationNs(3)) {
            return List.of("The recording is shorter than any frame; check --rate and --format, or record for longer.");
        }
        StretchLevels levels = StretchLevels.measure(info, samples, count);
        if (levels.loudestPower() == 0 && invalidValues == 0) {
            return List.of("There is no energy: the samples never change. Check the radio's gain and the recording.");
        }
        Optional<String> proven = swapped(levels).or(() -> offset(levels)).or(() -> otherFormatOrRate(levels));
        List<String> advice = new ArrayList<>(proven.stream().toList());
        if (levels.clippedShare() > CLIPPED_SHARE) {
            advice.add(String.format(
                    Locale.ROOT,
                    "The loudest stretch shows clipping in %.0f %% of its samples; lower the radio's gain.",
                    100 * levels.clippedShare()));
        }
        if (proven.isEmpty()) {
            advice.add(
                    badFrames > 0
                            ? "Every frame failed its check (see them with --bad): too weak, colliding, or sent so."
                            : describe(levels));
        }
        return advice;
    }

    private Optional<String> swapped(StretchLevels levels) {
        double[] offsetsHz = DoubleStream.concat(
                        DoubleStream.of(plan.offsetsHz()), DoubleStream.of(-levels.signalOffsetHz()))
                .toArray();
        return trial(new MemorySource(info, stored), !swapIq, offsetsHz)
                .map(_ -> "I and Q are swapped (the spectrum is inverted): frames decode "
                        + (swapIq ? "without" : "with") + " --swap-iq.");
    }

    private Optional<String> offset(StretchLevels levels) {
        return trial(new MemorySource(info, stored), swapIq, levels.signalOffsetHz())
                .map(frame -> levels.signalOffsetHz() + frame.cfoHz())
                .filter(this::isOffEveryChannel)
                .map(offsetHz -> String.format(
                                Locale.ROOT, "Frames lie at an offset of %+.2f MHz from the centre; ", offsetHz / 1e6)
                        + mendFor(offsetHz));
    }

    private String mendFor(double offsetHz) {
        double atHz = info.centerHz().orElse(OqpskPhy.centerHz(OqpskPhy.FIRST_CHANNEL) - offsetHz) + offsetHz;
        int nearest = OqpskPhy.FIRST_CHANNEL;
        for (int channel = nearest; channel <= OqpskPhy.LAST_CHANNEL; channel++) {
            if (Math.abs(OqpskPhy.centerHz(channel) - atHz) < Math.abs(OqpskPhy.centerHz(nearest) - atHz)) {
                nearest = channel;
            }
        }
        if (info.centerHz().isPresent() && Math.abs(OqpskPhy.centerHz(nearest) - atHz) < TOLERATED_OFFSET_HZ) {
            return "that is channel " + nearest + ", so add it to --channels.";
        }
        return String.format(
                Locale.ROOT,
                "give the true centre frequency: if they are on channel %d, --center %sM.",
                nearest,
                mega(OqpskPhy.centerHz(nearest) - offsetHz));
    }

    /** Samples of 8 bits also decode, poorly, as half as many of 16 bits, so the guess that is heard better wins. */
    private Optional<String> otherFormatOrRate(StretchLevels levels) {
        return Stream.concat(otherFormat().stream(), isLively(levels) ? otherRate().stream() : Stream.empty())
                .max(Comparator.comparingDouble(Guess::snrDb))
                .map(Guess::advice);
    }

    private Optional<Guess> otherFormat() {
        return COMMON_FORMATS.stream()
                .filter(format -> !format.equals(info.format()))
                .flatMap(format -> decodeAs(
                        new StreamInfo(format, info.rateHz(), info.centerHz()),
                        "The sample format is wrong: frames decode with --format " + format + ".")
                        .stream())
                .findFirst();
    }

    private Optional<Guess> otherRate() {
        return COMMON_RATES_HZ.stream()
                .filter(rateHz -> rateHz != info.rateHz())
                .flatMap(rateHz -> decodeAs(
                        new StreamInfo(info.format(), rateHz, info.centerHz()),
                        "The sample rate is wrong: frames decode with --rate " + mega(rateHz) + "M.")
                        .stream())
                .findFirst();
    }

    private Optional<Guess> decodeAs(StreamInfo guess, String advice) {
        if (!guess.format().complex()) {
            return Optional.empty();
        }
        MemorySource source = new MemorySource(guess, stored);
        return trial(
                        source.range(0, Math.min(TRIAL_SAMPLES, source.length())),
                        swapIq,
                        ChannelPlan.of(guess, List.of()).offsetsHz())
                .map(frame -> new Guess(advice, frame.snrDb()));
    }

    private String describe(StretchLevels levels) {
        double loudestDbfs = 10 * Math.log10(levels.loudestPower());
        if (!isLively(levels)) {
            return String.format(
                    Locale.ROOT,
                    "There is no energy above the noise (%.0f dBFS): check the antenna, the gain and the channel,"
                            + " and that the network was sending.",
                    loudestDbfs);
        }
        String place = isOffEveryChannel(levels.signalOffsetHz())
                ? String.format(Locale.ROOT, " at an offset of %+.2f MHz", levels.signalOffsetHz() / 1e6)
                : "";
        return String.format(
                Locale.ROOT,
                "There is a signal of %.0f dBFS%s, but no 802.15.4 preamble in it: it may be Wi-Fi or Bluetooth,"
                        + " or --rate, --format or --center may be wrong.",
                loudestDbfs,
                place);
    }

    private static boolean isLively(StretchLevels levels) {
        return levels.loudestPower() > BURST_POWER_RATIO * levels.quietestPower()
                || levels.signalProminence() > SIGNAL_PROMINENCE;
    }

    private boolean isOffEveryChannel(double offsetHz) {
        return DoubleStream.of(plan.offsetsHz()).allMatch(tuned -> Math.abs(tuned - offsetHz) > TOLERATED_OFFSET_HZ);
    }

    /** The first good frame at any of these offsets. */
    private static Optional<Frame> trial(MemorySource source, boolean swapIq, double... offsetsHz) {
        ChannelPlan plan = new ChannelPlan(DoubleStream.of(offsetsHz)
                .mapToObj(offsetHz -> new ChannelPlan.Tuning(Frame.UNKNOWN_CHANNEL, offsetHz))
                .toList());
        List<Frame> found = new ArrayList<>();
        RingLayout layout = RingLayout.of(1, OqpskReceiver.blockSamples(source.info()));
        OqpskReceiver receiver = new OqpskReceiver(
                source.info(),
                plan,
                new OqpskReceiver.Options(List.of(), false, true, swapIq),
                layout,
                frame -> found.add(new Frame(frame.length()).copyFrom(frame)));
        try {
            new Pipeline(source, receiver).run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return found.stream().findFirst();
    }

    private static String mega(double hz) {
        return BigDecimal.valueOf(hz / 1e6)
                .setScale(2, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
