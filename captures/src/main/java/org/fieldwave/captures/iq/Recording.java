package org.fieldwave.captures.iq;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;

/** One stream of stored samples, as the segments in which it is unbroken. */
public final class Recording {
    /** The limit on captures, counted once for each channel. */
    public static final int MAX_CAPTURES = 1_000_000;

    private final String name;
    private final Dataset dataset;
    private final List<Segment> segments;

    private Recording(String name, Dataset dataset, List<Segment> segments) {
        this.name = name;
        this.dataset = dataset;
        this.segments = segments;
    }

    /** A recording for each channel of the dataset. The user's word wins over the header's, and that over the name's. */
    public static List<Recording> allOf(Dataset dataset, Overrides user, FileName fileName, Consumer<String> warnings) {
        Overrides known = user.orElse(new Overrides(dataset.format(), dataset.rateHz(), user.centerHz()))
                .orElse(fileName.says());
        requireComplete(dataset, known);
        SampleFormat format = known.format().orElseThrow();
        List<String> channels = dataset.channels();
        if ((long) channels.size() * dataset.captures().size() > MAX_CAPTURES) {
            throw new InputException(dataset.name() + " has more than " + MAX_CAPTURES + " captures; split it");
        }
        SampleMap map = new SampleMap(dataset, format, warnings);
        Timeline timeline = new Timeline(format, known.rateHz().orElseThrow(), user.centerHz(), fileName);
        List<Timeline.Span> spans = timeline.spansOf(dataset.captures(), map.sampleCount());
        List<Recording> recordings = new ArrayList<>();
        for (int n = 0; n < channels.size(); n++) {
            int channel = n;
            String name = dataset.name() + (channels.size() == 1 ? "" : "#" + Failures.printable(channels.get(n)));
            List<Segment> segments =
                    spans.stream().map(span -> new Segment(map, channel, span)).toList();
            recordings.add(new Recording(name, dataset, segments));
        }
        return recordings;
    }

    /** The file as the user named it, then {@code #} and the member or channel if the file holds several. */
    public String name() {
        return name;
    }

    /** At least one, in order, each starting at the sample where the one before ends. */
    public List<Segment> segments() {
        return segments;
    }

    /** Not known for a pipe or a compressed raw file. */
    public OptionalLong sampleCount() {
        return dataset.bytes().isEndless()
                ? OptionalLong.empty()
                : OptionalLong.of(segments.getLast().endSample());
    }

    /** False for a pipe, which has one reader at a time and goes only forwards. */
    public boolean rereadable() {
        return dataset.bytes().source().rereadable();
    }

    /** Whether any range opens at once, on any thread. A pipe or a compressed file must be read up to it. */
    public boolean seeks() {
        return dataset.bytes().source().seeks() && sampleCount().isPresent();
    }

    /** Where the samples are, and what the file itself says of them. */
    public Dataset dataset() {
        return dataset;
    }

    private static void requireComplete(Dataset dataset, Overrides known) {
        String formatMend = "--format (ci8 for hackrf_transfer, ci16 for UHD, cf32 for GNU Radio, cu8 for rtl_sdr)";
        String rateMend = "--rate (such as --rate 4M)";
        String problem = dataset.name() + " does not say its sample ";
        if (known.format().isEmpty() && known.rateHz().isEmpty()) {
            throw new InputException(problem + "format or rate; give them with " + formatMend + " and " + rateMend);
        } else if (known.format().isEmpty()) {
            throw new InputException(problem + "format; give it with " + formatMend);
        } else if (known.rateHz().isEmpty()) {
            throw new InputException(problem + "rate; give it with " + rateMend);
        }
    }
}
