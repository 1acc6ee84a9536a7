package org.fieldwave.runtime.autbus;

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
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.upper.autbus.analyser.BusMonitor;
import org.fieldwave.upper.autbus.analyser.CapturedBus;
import org.fieldwave.upper.autbus.analyser.ScheduleReport;
import org.jspecify.annotations.Nullable;

/** Shows the DLPDUs of a bus, whose schedule it learns as it listens. */
public final class DlpduDecoder extends AutbusDecoder {
    /** Each packet is one DLPDU with its CRC, and nothing else. */
    public static final int LINK_TYPE = LinkType.USER0;

    private final DlpduReception reception = new DlpduReception();

    private final CapturedBus captured = new CapturedBus();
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
        receptions.accept(receptionOf(new Dlpdu().wrap(packet.data(), 0, size), packet.timeNs()));
        return true;
    }

    /** A view of a DLPDU that no modem of this decoder received, such as a simulated one. It is reused. */
    public Reception receptionOf(Frame dlpdu) {
        return receptionOf(new Dlpdu().wrap(dlpdu.octets(), 0, dlpdu.length()), dlpdu.startNs());
    }

    @Override
    CodeBlockHandler handlerFor(StreamInfo info, Consumer<Reception> receptions) {
        BusMonitor fresh = new BusMonitor(heard -> {
            if (counts().isInRange(heard.place().sample())) {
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
    public Fields findings() {
        Fields findings = new Fields();
        view().ifPresent(bus -> findings.put("bus", ScheduleReport.of(bus)));
        return findings;
    }

    @Override
    public List<String> closingNotes() {
        return Stream.concat(view().map(ScheduleReport::line).stream(), super.closingNotes().stream())
                .toList();
    }

    private Reception receptionOf(Dlpdu dlpdu, long timeNs) {
        captured.learn(dlpdu, timeNs);
        return reception.wrapCaptured(dlpdu, timeNs);
    }

    private Optional<BusView> view() {
        return Optional.ofNullable(monitor).flatMap(BusMonitor::view).or(captured::view);
    }
}
