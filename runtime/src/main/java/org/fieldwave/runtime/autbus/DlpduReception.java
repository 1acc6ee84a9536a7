package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.upper.autbus.analyser.DlpduDescriber;
import org.fieldwave.upper.autbus.analyser.HeardDlpdu;
import org.jspecify.annotations.Nullable;

/** A DLPDU, heard or captured, in the forms that outputs ask for. It is dissected only if one asks for its layers. */
final class DlpduReception implements Reception {
    static final List<Column> COLUMNS = PlaceForms.columnsThen(Column.number("octets", 6), Column.text("DLPDU", 0));

    private final DlpduDescriber describer = new DlpduDescriber();
    private Dlpdu dlpdu = new Dlpdu();
    private boolean crcOk;
    private long startNs;
    private double rateHz;

    /** Null for a captured one, of which only the octets and the time are known. */
    private @Nullable HeardDlpdu heard;

    private @Nullable Dissection dissection;

    DlpduReception wrap(HeardDlpdu next, StreamInfo info) {
        rateHz = info.rateHz();
        return become(next.dlpdu(), next.crcOk(), info.nsAt(next.place().sample()), next);
    }

    DlpduReception wrapCaptured(Dlpdu next, long timeNs) {
        return become(next, next.crcOk(), timeNs, null);
    }

    @Override
    public boolean checkOk() {
        return crcOk;
    }

    @Override
    public long startSample() {
        return heard == null ? 0 : heard.place().sample();
    }

    @Override
    public long startNs() {
        return startNs;
    }

    @Override
    public void writeJson(JsonGenerator json) throws IOException {
        if (heard != null) {
            PlaceForms.writeJson(heard.place(), json);
            if (heard.channel().isPresent()) {
                json.writeNumberField("channel_id", heard.channel().getAsInt());
            }
        }
        json.writeStringField("dlpdu", hex());
        json.writeBooleanField("crc_ok", crcOk);
        JsonValues.writeMembers(json, dissection().toFields());
    }

    @Override
    public List<String> cells() {
        return PlaceForms.cellsThen(place(), Integer.toString(dlpdu.size()), description());
    }

    @Override
    public void writePacket(PcapngWriter pcapng, int interfaceId, long unixNs) throws IOException {
        BlockPlace at = place();
        String comment = at == null
                ? ""
                : "frame " + at.frame() + ", symbol " + at.symbol() + ", " + at.band() + " band, " + at.mode();
        pcapng.write(interfaceId, unixNs, new UnsafeBuffer(dlpdu.toByteArray()), 0, dlpdu.size(), comment);
    }

    @Override
    public Annotation annotation() {
        return PlaceForms.annotation(place(), rateHz, description(), hex());
    }

    private DlpduReception become(Dlpdu next, boolean good, long timeNs, @Nullable HeardDlpdu found) {
        dlpdu = next;
        crcOk = good;
        startNs = timeNs;
        heard = found;
        dissection = null;
        return this;
    }

    private @Nullable BlockPlace place() {
        return heard == null ? null : heard.place();
    }

    private Dissection dissection() {
        if (dissection == null) {
            dissection = describer.describe(dlpdu, crcOk);
        }
        return dissection;
    }

    private String description() {
        return (crcOk ? "" : "BAD CRC ") + dissection().summary();
    }

    private String hex() {
        return HexFormat.of().formatHex(dlpdu.toByteArray());
    }
}
