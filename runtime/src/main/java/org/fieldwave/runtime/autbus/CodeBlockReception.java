package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.Reception;

/** A code block, heard or captured, in the forms that outputs ask for. */
final class CodeBlockReception implements Reception {
    static final List<Column> COLUMNS = PlaceForms.columnsThen(Column.number("corrected", 9), Column.text("block", 0));

    private static final int SHOWN_OCTETS = 20;

    private final UnsafeBuffer packet = new UnsafeBuffer(new byte[CodeBlockPacket.MAX_OCTETS]);
    private CodeBlock block = new CodeBlock();
    private long startNs;
    private double rateHz;

    CodeBlockReception wrap(CodeBlock next, StreamInfo info) {
        rateHz = info.rateHz();
        return wrapCaptured(next, info.nsAt(next.sample()));
    }

    CodeBlockReception wrapCaptured(CodeBlock next, long timeNs) {
        block = next;
        startNs = timeNs;
        return this;
    }

    @Override
    public boolean checkOk() {
        return block.crcOk();
    }

    @Override
    public long startSample() {
        return block.sample();
    }

    @Override
    public long startNs() {
        return startNs;
    }

    @Override
    public void writeJson(JsonGenerator json) throws IOException {
        PlaceForms.writeJson(block, json);
        json.writeNumberField("index", block.index());
        json.writeStringField("block", hex(block.length()));
        json.writeBooleanField("crc_ok", block.crcOk());

        json.writeNumberField("corrected_octets", block.correctedOctets());
        JsonValues.writeDecimal(json, "delay_ns", block.arrivalNs() - startNs, 0);
    }

    @Override
    public List<String> cells() {
        return PlaceForms.cellsThen(
                block,
                Integer.toString(block.correctedOctets()),
                (checkOk() ? "" : "BAD CRC ") + hex(SHOWN_OCTETS) + "...");
    }

    @Override
    public void writePacket(PcapngWriter pcapng, int interfaceId, long unixNs) throws IOException {
        pcapng.write(interfaceId, unixNs, packet, 0, CodeBlockPacket.write(block, packet), "");
    }

    @Override
    public Annotation annotation() {
        return PlaceForms.annotation(
                block,
                rateHz,
                (checkOk() ? "" : "BAD CRC ") + block.mode() + " frame " + block.frame() + " symbol " + block.symbol(),
                hex(block.length()));
    }

    private String hex(int octets) {
        return HexFormat.of().formatHex(block.toByteArray(), 0, octets);
    }
}
