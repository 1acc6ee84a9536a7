package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.AutbusReceiver;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.Tally;
import org.fieldwave.upper.wiapa.packet.Reading;
import org.jspecify.annotations.Nullable;

/** The AUTBUS receiver as a {@link Decoder}. A subclass says what becomes of the code blocks. */
abstract class AutbusDecoder implements Decoder {
    private final AutbusSettings settings;
    private final SenderReport senders;
    private final FirstFrame firstFrame = new FirstFrame();
    private final BusCounts counts = new BusCounts();
    private OptionalDouble firstFrameSample = OptionalDouble.empty();
    private boolean readsFromStart;
    private @Nullable AutbusReceiver receiver;

    AutbusDecoder(AutbusSettings settings) {
        this.settings = settings;
        senders = new SenderReport(settings.quality());
    }

    /** Takes all the frames of one stream, those just outside the range that was asked for included. */
    abstract CodeBlockHandler handlerFor(StreamInfo info, Consumer<Reception> receptions);

    /** The receiver of the present stream, which takes a schedule. */
    final AutbusReceiver receiver() {
        return Objects.requireNonNull(receiver);
    }

    final BusCounts counts() {
        return counts;
    }

    @Override
    public final String phy() {
        return "autbus";
    }

    @Override
    public final void beforeSegment(Recording recording, Segment segment, long start, long end) throws IOException {
        counts.restrictTo(start, end);
        // A pipe cannot be looked at twice, so its frames are counted by decoding them.
        readsFromStart = !recording.rereadable();
        firstFrameSample = readsFromStart ? OptionalDouble.empty() : firstFrame.before(recording, segment, start);
    }

    @Override
    public final Reading reading(StreamInfo info) {
        Coverage.of(info);
        long margin = AutbusReceiver.marginSamples(info);
        return new Reading(AutbusReceiver.blockSamples(info), readsFromStart ? ReceiveSettings.ALL : margin, margin);
    }

    @Override
    public final Band band(OptionalDouble rateHz, OptionalDouble centerHz) {
        return AutbusStream.band(rateHz, centerHz);
    }

    @Override
    public final MemorySource rehearsal(StreamInfo info) {
        return AutbusRehearsal.of(info);
    }

    @Override
    public final Chain chain(StreamInfo info, RingLayout layout, Consumer<Reception> receptions) {
        Schedule schedule = settings.testLayout().map(Schedule::testLayout).orElse(Schedule.UNKNOWN);
        receiver = new AutbusReceiver(
                info,
                new AutbusReceiver.Options(firstFrameSample, schedule),
                layout,
                counts.countStream(info, handlerFor(info, receptions)));
        senders.follow(receiver);
        return receiver;
    }

    @Override
    public List<String> streamWarnings() {
        return receiver().bands().size() == 1 && counts.streamMode().isPresent()
                ? List.of("the samples hold only the lower side band; what is sent on the upper one is not seen")
                : List.of();
    }

    @Override
    public List<String> streamAdvice() {
        Optional<TransmitMode> found = counts.streamMode();
        if (found.isEmpty()) {
            return List.of("no AUTBUS sync signal was found; it comes every 0.5 to 4 ms, so check that the recording"
                    + " is that long, and check --format, --rate and --center");
        }
        Optional<WorkingMode> given = settings.testLayout();
        if (given.isPresent() && given.get().transmitMode() != found.get()) {
            return List.of("the bus is in transmit mode " + found.get().number() + ", which has no mode " + given.get()
                    + "; leave out --mode");
        }
        if (counts.blocks() > 0) {
            return List.of();
        }
        String cause = counts.badBlocks() > 0 ? "no code block passed its CRC" : "no code block follows them";
        String mend = given.isPresent() ? "try without --mode" : "--quality shows each sender's SNR";
        return List.of("frames in transmit mode " + found.get().number() + " were found, but " + cause + "; " + mend);
    }

    @Override
    public void writeSummary(JsonGenerator json, Tally tally) throws IOException {
        writeFrameCounts(json, tally);
        json.writeNumberField("blocks", counts.blocks());
        json.writeNumberField("blocks_bad", counts.badBlocks());
        json.writeNumberField("corrected_octets", counts.correctedOctets());
        JsonValues.writeDecimal(json, "clock_ppm", counts.clockPpm(), 2);
        senders.writeJson(json);
    }

    @Override
    public List<String> closingNotes() {
        return senders.table();
    }

    /** What {@code frames} counts in the summary; by default, the receptions. */
    void writeFrameCounts(JsonGenerator json, Tally tally) throws IOException {
        Decoder.super.writeSummary(json, tally);
    }
}
