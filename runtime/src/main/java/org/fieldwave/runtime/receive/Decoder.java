package org.fieldwave.runtime.receive;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.SpanTeam;
import org.fieldwave.mac.dissect.Fields;

/** A modem with its settings and the layers above it. One decoder serves all the inputs of a {@link ReceiveRun}. */
public interface Decoder {
    /**
     * How a modem wants its samples.
     *
     * @param leadInSamples how much to read before a range, so that it gives what the whole input gives there
     * @param leadOutSamples how much to read after it
     */
    record Reading(int blockSamples, long leadInSamples, long leadOutSamples) {}

    /** The value of {@code phy} in JSON. */
    String phy();

    /** What one {@link Reception} is called, such as "frame". */
    String noun();

    int linkType();

    /** The table's columns after the time. */
    List<Column> columns();

    /** Announces that the next stream is this range of a segment, in case the rest of the recording matters. */
    default void beforeSegment(Recording recording, Segment segment, long start, long end) throws IOException {}

    /** Throws {@link org.fieldwave.dsp.InputException} if such a stream cannot hold the signal. */
    Reading reading(StreamInfo info);

    /** Where to tune a radio, as far as the user has not said. */
    Band band(OptionalDouble rateHz, OptionalDouble centerHz);

    /** A short made-up signal that takes a chain for such a stream down all of its usual paths. */
    MemorySource rehearsal(StreamInfo info);

    /** A fresh chain for one stream. It hands over good and bad receptions, in order, on one thread at a time. */
    Chain chain(StreamInfo info, RingLayout layout, Consumer<Reception> receptions);

    /** In place of {@link #chain}: the modem for threads that each take spans of a recording, if it can be cut so. */
    default Optional<SpanTeam.Modem> spanModem(StreamInfo info, int blockSamples, Consumer<Reception> receptions) {
        return Optional.empty();
    }

    /** Hands over what a captured packet holds, with the packet's time as its start. False if it cannot be read. */
    boolean unpack(Packet packet, Consumer<Reception> receptions);

    /** What was amiss in the stream that the latest chain has just finished. */
    default List<String> streamWarnings() {
        return List.of();
    }

    /** What was seen in that stream and what to try, given that it held nothing good. */
    default List<String> streamAdvice() {
        return List.of();
    }

    /** Writes this modem's fields of the summary. */
    default void writeSummary(JsonGenerator json, Tally tally) throws IOException {
        json.writeNumberField("frames", tally.good());
        json.writeNumberField("frames_bad", tally.bad());
    }

    /** What it has learnt of the networks that it heard. Ask on the thread that takes the receptions, or at the end. */
    default Fields findings() {
        return new Fields();
    }

    /** Lines for a person to read when the run has ended. */
    default List<String> closingNotes() {
        return List.of();
    }
}
