package org.fieldwave.runtime.wpan;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.packets.FcsKind;
import org.fieldwave.captures.packets.PcapngWriter;
import org.fieldwave.captures.packets.TapHeader;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Dissector;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.Reception;
import org.jspecify.annotations.Nullable;

/** An 802.15.4 frame, heard or captured. It is dissected once, and only if an output asks for its layers. */
public final class WpanReception implements Reception {
    static final List<Column> COLUMNS = List.of(
            Column.number("ch", 2),
            Column.number("octets", 6),
            Column.number("SNR dB", 6),
            Column.number("dBFS", 6),
            Column.number("CFO kHz", 7),
            Column.text("protocol", 12),
            Column.text("frame", 0));

    /** Half the signal's width: the main lobe's strongest part, as wide as the chip rate. */
    private static final double HALF_WIDTH_HZ = 1e6;

    private final Dissector dissector;
    private final TapHeader ownTap = new TapHeader();
    private TapHeader tap = ownTap;
    private OptionalDouble tunedHz = OptionalDouble.empty();
    private @Nullable Frame frame;
    private @Nullable Dissection dissection;

    public WpanReception(Dissector dissector) {
        this.dissector = dissector;
    }

    /** Becomes a view of a frame that a modem or a simulated medium handed over. */
    public WpanReception wrap(Frame next) {
        ownTap.clear();
        if (isInBand(next.channel())) {
            ownTap.channel(next.channel()).frequencyHz(OqpskPhy.centerHz(next.channel()));
        }
        if (!Float.isNaN(next.snrDb())) {
            ownTap.lqi(OqpskPhy.lqi(next.snrDb()));
        }
        return wrap(next, ownTap);
    }

    /** Becomes a view of a captured frame, and keeps what its sniffer said of it. */
    WpanReception wrap(Frame next, TapHeader sniffed) {
        frame = next;
        dissection = null;
        // A frame that was captured without its FCS has been given one.
        tap = sniffed.fcsKind() == FcsKind.NONE ? sniffed.fcsKind(FcsKind.CRC16) : sniffed;
        return this;
    }

    /** Says where the samples of the next frames were centred. */
    void tunedTo(OptionalDouble centerHz) {
        tunedHz = centerHz;
    }

    public Frame frame() {
        return Objects.requireNonNull(frame);
    }

    public Dissection dissection() {
        if (dissection == null) {
            dissection = dissector.dissect(frame());
        }
        return dissection;
    }

    @Override
    public boolean checkOk() {
        return frame().checkOk();
    }

    @Override
    public long startSample() {
        return frame().startSample();
    }

    @Override
    public long startNs() {
        return frame().startNs();
    }

    @Override
    public void writeJson(JsonGenerator json) throws IOException {
        Frame frame = frame();
        if (frame.channel() == Frame.UNKNOWN_CHANNEL) {
            json.writeNullField("channel");
        } else {
            json.writeNumberField("channel", frame.channel());
        }
        json.writeStringField("psdu", psduHex());
        json.writeBooleanField("fcs_ok", frame.checkOk());
        if (frame.repairedSymbols() > 0) {
            json.writeNumberField("repaired_symbols", frame.repairedSymbols());
        }
        JsonValues.writeDecimal(json, "snr_db", frame.snrDb(), 1);
        JsonValues.writeDecimal(json, "power_dbfs", frame.powerDbfs(), 1);
        JsonValues.writeDecimal(json, "cfo_hz", frame.cfoHz(), 0);
        JsonValues.writeMembers(json, dissection().toFields());
    }

    @Override
    public List<String> cells() {
        Frame frame = frame();
        return List.of(
                frame.channel() == Frame.UNKNOWN_CHANNEL ? "" : Integer.toString(frame.channel()),
                Integer.toString(frame.length()),
                JsonValues.decimal(frame.snrDb(), 1),
                JsonValues.decimal(frame.powerDbfs(), 1),
                JsonValues.decimal(frame.cfoHz() / 1e3, 1),
                Fields.label(dissection().protocol()),
                description());
    }

    /** Wireshark dissects plain 802.15.4 by itself; of other protocols, the packet carries what we understood. */
    @Override
    public void writePacket(PcapngWriter pcapng, int interfaceId, long unixNs) throws IOException {
        String comment = "";
        if (dissector.protocolOf(frame()) != Protocol.IEEE802154) {
            comment = dissection().toComment();
            tap.asn(dissection().asn().orElse(tap.asn()));
        }
        pcapng.write(interfaceId, unixNs, tap, frame().octets(), 0, frame().length(), comment);
    }

    @Override
    public Annotation annotation() {
        Frame frame = frame();
        boolean known = isInBand(frame.channel());
        // Samples of an unknown centre have their own frequency axis; a frame without samples has only its channel's.
        boolean onAir = known && (tunedHz.isPresent() || frame.endSample() == frame.startSample());
        double centerHz = onAir ? OqpskPhy.centerHz(frame.channel()) : tunedHz.orElse(0);
        long first = Math.max(0, frame.startSample());
        return new Annotation(
                first,
                frame.endSample() - first,
                centerHz - HALF_WIDTH_HZ,
                centerHz + HALF_WIDTH_HZ,
                (known ? "ch " + frame.channel() + ": " : "") + description(),
                psduHex());
    }

    private String description() {
        return (checkOk() ? "" : "BAD FCS ") + dissection().summary();
    }

    private String psduHex() {
        return HexFormat.of().formatHex(frame().toByteArray());
    }

    private static boolean isInBand(int channel) {
        return channel >= OqpskPhy.FIRST_CHANNEL && channel <= OqpskPhy.LAST_CHANNEL;
    }
}
