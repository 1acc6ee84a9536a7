package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.ofdm.AutbusReceiver;
import org.fieldwave.ofdm.demod.SenderQuality;
import org.fieldwave.runtime.receive.JsonValues;
import org.jspecify.annotations.Nullable;

/** Each sender's quality figures, for the summary and for people. Every stream of a run adds its own senders. */
final class SenderReport {
    /** Several times what one bus can hold. */
    private static final int MOST_SENDERS = 1024;

    private static final String ROW = "%-5s %7s %-4s %9s %7s %9s %8s %6s %6s %s";

    private final boolean inFull;
    private final List<SenderQuality> finished = new ArrayList<>();
    private @Nullable AutbusReceiver latest;

    SenderReport(boolean inFull) {
        this.inFull = inFull;
    }

    void follow(AutbusReceiver next) {
        collect();
        latest = next;
    }

    void writeJson(JsonGenerator json) throws IOException {
        collect();
        json.writeArrayFieldStart("senders");
        for (SenderQuality sender : finished) {
            ResourceBlock resource = sender.resource();
            json.writeStartObject();
            json.writeStringField("band", resource.band().toString());
            json.writeNumberField("first_symbol", resource.firstSymbol());
            json.writeNumberField("symbols", resource.symbols());
            json.writeStringField("mode", resource.mode().name());
            json.writeNumberField("blocks", sender.blocks());
            json.writeNumberField("blocks_bad", sender.badBlocks());
            json.writeNumberField("corrected_octets", sender.correctedOctets());
            JsonValues.writeDecimal(json, "delay_ns", sender.delayNs(), 1);
            JsonValues.writeDecimal(json, "snr_db", sender.snrDb(), 1);
            JsonValues.writeDecimal(json, "evm_db", sender.evmDb(), 1);
            if (inFull) {
                writeDecibels(json, "snr_db_by_subcarrier", sender.snrDbBySubcarrier());
                writeDecibels(json, "evm_db_by_subcarrier", sender.evmDbBySubcarrier());
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    List<String> table() {
        collect();
        if (!inFull || finished.isEmpty()) {
            return List.of();
        }
        String head = ROW.formatted(
                "band", "symbols", "mode", "blocks", "bad", "corrected", "delay ns", "SNR dB", "EVM dB", "weakest");
        return Stream.concat(Stream.of(head), finished.stream().map(SenderReport::row))
                .toList();
    }

    private void collect() {
        if (latest != null && finished.size() < MOST_SENDERS) {
            finished.addAll(latest.senders());
        }
        latest = null;
    }

    private static String row(SenderQuality sender) {
        ResourceBlock resource = sender.resource();
        float leastSnrDb = Collections.min(sender.snrDbBySubcarrier());
        double weakestHz = resource.band().lowHz()
                + sender.snrDbBySubcarrier().indexOf(leastSnrDb)
                        * resource.mode().transmitMode().spacingHz();
        return ROW.formatted(
                resource.band(),
                resource.firstSymbol() + "-" + (resource.endSymbol() - 1),
                resource.mode(),
                sender.blocks(),
                sender.badBlocks(),
                sender.correctedOctets(),
                JsonValues.decimal(sender.delayNs(), 0),
                JsonValues.decimal(sender.snrDb(), 1),
                JsonValues.decimal(sender.evmDb(), 1),
                JsonValues.decimal(leastSnrDb, 1) + " dB at " + JsonValues.decimal(weakestHz / 1e6, 2) + " MHz");
    }

    private static void writeDecibels(JsonGenerator json, String name, List<Float> values) throws IOException {
        json.writeArrayFieldStart(name);
        for (float value : values) {
            json.writeNumber(Math.round(value * 10) / 10.0);
        }
        json.writeEndArray();
    }
}
