package org.fieldwave.runtime.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Map;
import java.util.TreeMap;
import org.fieldwave.dsp.ring.StepStats;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.Tally;
import org.fieldwave.runtime.transmit.Transmission;

/** The counts of a whole run, as one JSON object on one line. */
public final class SummaryJson {
    private SummaryJson() {}

    private interface Members {
        void writeTo(JsonGenerator json) throws IOException;
    }

    public static String of(Transmission transmission, long samplesWritten) throws IOException {
        return object(json -> {
            json.writeNumberField("samples", samplesWritten);
            for (Map.Entry<String, Long> count : new TreeMap<>(transmission.counts()).entrySet()) {
                json.writeNumberField(count.getKey(), count.getValue());
            }
            JsonValues.writeDecimal(
                    json, "signal_s", samplesWritten / transmission.info().rateHz(), 6);
        });
    }

    public static String of(Decoder decoder, Tally tally) throws IOException {
        return object(json -> {
            json.writeStringField("phy", decoder.phy());
            json.writeNumberField("samples", tally.samples());
            json.writeNumberField("packets", tally.packets());
            decoder.writeSummary(json, tally);
            JsonValues.writeMembers(json, decoder.findings());
            json.writeNumberField("overruns", tally.overruns());
            json.writeNumberField("lost_samples", tally.lostSamples());
            JsonValues.writeDecimal(json, "signal_s", tally.signalSeconds(), 6);
            JsonValues.writeDecimal(json, "elapsed_s", tally.elapsedSeconds(), 3);
            json.writeArrayFieldStart("stages");
            for (StepStats step : tally.steps()) {
                writeStep(json, step);
            }
            json.writeEndArray();
        });
    }

    public static String of(Fields fields) throws IOException {
        return object(json -> JsonValues.writeMembers(json, fields));
    }

    /** The part that is known while a run lasts. Ask on the thread that takes the receptions. */
    public static String soFar(Decoder decoder, Tally tally) throws IOException {
        return object(json -> {
            json.writeStringField("phy", decoder.phy());
            json.writeNumberField("samples", tally.samples());
            JsonValues.writeDecimal(json, "signal_s", tally.signalSeconds(), 6);
            JsonValues.writeMembers(json, decoder.findings());
        });
    }

    private static String object(Members members) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            members.writeTo(json);
            json.writeEndObject();
        }
        return text.toString();
    }

    private static void writeStep(JsonGenerator json, StepStats step) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", step.name());
        JsonValues.writeDecimal(json, "busy_s", step.busyNs() / 1e9, 6);
        json.writeNumberField("blocks", step.blockNs().getTotalCount());
        JsonValues.writeDecimal(json, "block_p50_us", step.blockNs().getValueAtPercentile(50) / 1e3, 1);
        JsonValues.writeDecimal(json, "block_p99_us", step.blockNs().getValueAtPercentile(99) / 1e3, 1);
        JsonValues.writeDecimal(json, "block_max_us", step.blockNs().getMaxValue() / 1e3, 1);
        json.writeNumberField("max_backlog_blocks", step.maxBacklogBlocks());
        json.writeEndObject();
    }
}
