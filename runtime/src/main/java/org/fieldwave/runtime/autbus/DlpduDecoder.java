package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.plan.BusView;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.Tally;
import org.fieldwave.upper.autbus.analyser.BusMonitor;
import org.fieldwave.upper.autbus.analyser.ScheduleReport;
import org.jspecify.annotations.Nullable;

/** Shows the DLPDUs of a bus, whose schedule it learns as it listens. */
public final class DlpduDecoder extends AutbusDecoder {
    /** Each packet is one DLPDU with its CRC, and nothing else. */
    public static final int LINK_TYPE = LinkType.USER0;

    private final DlpduReception reception = new DlpduReception();

    private @Nullable BusMonitor monitor;

    public DlpduDecoder(AutbusSettings settings) {
        super(settings);
    }

    @Override
    public String noun() {
        return "DLPDU";
    }

    @Override
    public int linkType() {
        return LINK_TYPE;
    }

    @Override
    public List<Column> columns() {
        return DlpduReception.COLUMNS;
    }

    @Override
    public boolean unpack(Packet packet, Consumer<Reception> receptions) {
        int size = packet.data().capacity();
        if (packet.linkType() != LINK_TYPE || size < Dlpdu.HEADER_OCTETS) {
            return false;
        }
        receptions.accept(reception.wrapCaptured(new Dlpdu().wrap(packet.data(), 0, size), packet.timeNs()));
        return true;
    }

    /** A view of a DLPDU that no modem of this decoder received, such as a simulated one. It is reused. */
    public Reception receptionOf(Frame dlpdu) {
        return reception.wrapCaptured(new Dlpdu().wrap(dlpdu.octets(), 0, dlpdu.length()), dlpdu.startNs());
    }

    @Override
    protected CodeBlockHandler handlerFor(StreamInfo info, Consumer<Reception> receptions) {
        BusMonitor fresh = new BusMonitor(heard -> {
            if (counts().isInRange(heard.sample())) {
                receptions.accept(reception.wrap(heard, info));
            }
        });
        monitor = fresh;
        return fresh;
    }

    @Override
    public List<String> streamAdvice() {
        List<String> advice = super.streamAdvice();
        return advice.isEmpty() ? List.of("the code blocks are good, but hold no DLPDU; --blocks shows them") : advice;
    }

    @Override
    public void writeSummary(JsonGenerator json, Tally tally) throws IOException {
        super.writeSummary(json, tally);
        Optional<BusView> view = view();
        if (view.isPresent()) {
            JsonValues.writeMembers(json, new Fields().put("bus", ScheduleReport.of(view.get())));
        }
    }

    @Override
    public List<String> closingNotes() {
        return Stream.concat(view().map(ScheduleReport::line).stream(), super.closingNotes().stream())
                .toList();
    }

    private Optional<BusView> view() {
        return Optional.ofNullable(monitor).flatMap(BusMonitor::view);
    }
}
