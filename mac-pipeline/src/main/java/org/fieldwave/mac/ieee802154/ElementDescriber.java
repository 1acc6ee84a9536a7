package org.fieldwave.mac.ieee802154;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wire.OctetReader;

/** Shows information elements: each by id, name and content, and those that keep a TSCH network's time by field. */
final class ElementDescriber {
    private static final int TIME_CORRECTION = 0x1E;
    private static final int TSCH_SYNCHRONIZATION = 0x1A;

    private static final Map<Integer, String> HEADER_NAMES = Map.ofEntries(
            Map.entry(0x00, "vendor"),
            Map.entry(0x1A, "csl"),
            Map.entry(0x1B, "rit"),
            Map.entry(0x1C, "dsme-pan-descriptor"),
            Map.entry(0x1D, "rendezvous-time"),
            Map.entry(TIME_CORRECTION, "time-correction"),
            Map.entry(InformationElements.HEADER_END_BEFORE_ELEMENTS, "header-termination-1"),
            Map.entry(InformationElements.HEADER_END, "header-termination-2"));
    private static final Map<Integer, String> PAYLOAD_NAMES = Map.ofEntries(
            Map.entry(0x0, "esdu"),
            Map.entry(InformationElements.MLME, "mlme"),
            Map.entry(0x2, "vendor"),
            Map.entry(0x5, "ietf"),
            Map.entry(InformationElements.PAYLOAD_END, "payload-termination"));
    private static final Map<Integer, String> NESTED_NAMES = Map.ofEntries(
            Map.entry(0x09, "channel-hopping"),
            Map.entry(TSCH_SYNCHRONIZATION, "tsch-synchronization"),
            Map.entry(0x1B, "tsch-slotframe-and-link"),
            Map.entry(0x1C, "tsch-timeslot"),
            Map.entry(0x1E, "enhanced-beacon-filter"));

    private ElementDescriber() {}

    static List<Fields> describe(InformationElements.Kind kind, DirectBuffer buffer, int offset, int length) {
        Map<Integer, String> names =
                switch (kind) {
                    case HEADER -> HEADER_NAMES;
                    case PAYLOAD -> PAYLOAD_NAMES;
                    case NESTED -> NESTED_NAMES;
                };
        List<Fields> described = new ArrayList<>();
        InformationElements elements = new InformationElements().wrap(kind, buffer, offset, length);
        while (elements.next()) {
            Fields fields =
                    new Fields().put("id", elements.id()).put("name", names.getOrDefault(elements.id(), "unknown"));
            describeContent(kind, elements, buffer, fields);
            described.add(fields);
        }
        return described;
    }

    private static void describeContent(
            InformationElements.Kind kind, InformationElements element, DirectBuffer buffer, Fields fields) {
        int length = element.contentLength();
        OctetReader in = OctetReader.of(buffer, element.contentOffset(), length);
        if (kind == InformationElements.Kind.PAYLOAD && element.id() == InformationElements.MLME) {
            fields.put("elements", describe(InformationElements.Kind.NESTED, buffer, in.position(), length));
        } else if (kind == InformationElements.Kind.HEADER && element.id() == TIME_CORRECTION && length == 2) {
            int info = in.u16le();
            int signed12Bits = info << 20 >> 20;
            fields.put("correction_us", signed12Bits).put("nack", (info & 0x8000) != 0);
        } else if (kind == InformationElements.Kind.NESTED && element.id() == TSCH_SYNCHRONIZATION && length == 6) {
            fields.put("asn", in.littleEndian(5)).put("join_metric", in.u8());
        } else if (length > 0) {
            fields.put("content", in.rest());
        }
    }
}
