package org.fieldwave.runtime.autbus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.AutbusReceiver;
import org.jspecify.annotations.Nullable;

/** Finds frame 0 of a recording, so that a later segment or range numbers its frames as the whole would. */
final class FirstFrame {
    private static final Schedule NO_BLOCKS = new Schedule(0, List.of(List.of()), true);

    private @Nullable Recording recording;
    private int searchedSegments;

    /** Since the recording's start. */
    private OptionalDouble startNs = OptionalDouble.empty();

    /** Where frame 0 starts, in the segment's count of samples; empty if not before {@code sample} of the segment. */
    OptionalDouble before(Recording whole, Segment segment, long sample) throws IOException {
        if (!whole.equals(recording)) {
            recording = whole;
            searchedSegments = 0;
            startNs = OptionalDouble.empty();
        }
        List<Segment> segments = whole.segments();
        for (; startNs.isEmpty() && !segments.get(searchedSegments).equals(segment); searchedSegments++) {
            searchUnlessRetuned(segments.get(searchedSegments));
        }
        if (startNs.isEmpty() && sample > segment.firstSample()) {
            search(segment, sample);
        }
        if (startNs.isEmpty()) {
            return OptionalDouble.empty();
        }
        double sinceNs = segment.nsAt(segment.firstSample()) - startNs.getAsDouble();
        return OptionalDouble.of(
                segment.firstSample() - sinceNs * segment.info().rateHz() / 1e9);
    }

    private void searchUnlessRetuned(Segment segment) throws IOException {
        try {
            search(segment, segment.endSample());
        } catch (InputException e) {
            // Such a segment holds no frame, and is reported when its own turn comes.
        }
    }

    private void search(Segment segment, long endSample) throws IOException {
        StreamInfo info = segment.info();
        double shiftNs = segment.nsAt(segment.firstSample()) - info.nsAt(segment.firstSample());
        List<Pipeline> running = new ArrayList<>();
        CodeBlockHandler stopAtFirst = new CodeBlockHandler() {
            @Override
            public void onFrameStart(long frame, TransmitMode mode, double frameNs, double clockPpm) {
                startNs = OptionalDouble.of(startNs.orElse(frameNs + shiftNs));
                running.forEach(Pipeline::stop);
            }

            @Override
            public void onBlock(CodeBlock block) {}
        };
        AutbusReceiver.Options options = AutbusReceiver.Options.DEFAULT.withSchedule(NO_BLOCKS);
        RingLayout layout = RingLayout.of(1, AutbusReceiver.blockSamples(info));
        try (SampleSource source = segment.open(segment.firstSample(), endSample)) {
            running.add(new Pipeline(source, new AutbusReceiver(info, options, layout, stopAtFirst)));
            running.getFirst().run();
        }
    }
}
