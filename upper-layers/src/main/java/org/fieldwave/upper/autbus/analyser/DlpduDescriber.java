package org.fieldwave.upper.autbus.analyser;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.ClockAction;
import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeState;
import org.fieldwave.mac.autbus.frame.Reassembler;
import org.fieldwave.mac.autbus.frame.ServiceHeader;
import org.fieldwave.mac.autbus.plan.Allocations;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.upper.autbus.layer.EthernetBridge;
import org.fieldwave.upper.autbus.message.Apdu;
import org.fieldwave.upper.autbus.message.CyclicValue;

/** Describes DLPDUs field by field. It is given them in order, since it joins fragments. No input makes it throw. */
public final class DlpduDescriber {
    private static final Set<Field> MODES = EnumSet.of(Field.UPPER_MODE, Field.LOWER_MODE, Field.MODE, Field.MODE_2);
    private static final List<String> BANDS = List.of("none", "upper", "lower", "both");

    private final Reassembler reassembler = new Reassembler();

    /** The fragment that completes a message shows all of it. Of a DLPDU that fails its CRC, no payload is read. */
    public Dissection describe(Dlpdu dlpdu, boolean crcOk) {
        Dissection dissection = new Dissection(Protocol.AUTBUS);
        DlpduType type = dlpdu.type();
        Fields link = dissection
                .layer(Layer.LINK)
                .put("type", type)
                .put("type_code", dlpdu.typeCode())
                .put("fragment", dlpdu.fragment())
                .put("length", dlpdu.length());
        if (!dlpdu.isWellFormed()) {
            link.put("malformed", true);
            return dissection.summary("malformed " + Fields.label(type));
        }
        type.fields().stream()
                .filter(field -> !field.isReserved())
                .forEach(field -> put(link, field, dlpdu.getLong(field)));
        String detail =
                switch (type) {
                    case DATA -> describeData(dissection, dlpdu, crcOk);
                    default -> describeControl(link, dlpdu);
                };
        String route = type.fields().contains(Field.SOURCE)
                ? dlpdu.get(Field.SOURCE) + " > " + dlpdu.get(Field.DESTINATION) + " "
                : "";
        return dissection.summary((route + (type == DlpduType.DATA ? "" : Fields.label(type) + " ") + detail).strip());
    }

    private String describeData(Dissection dissection, Dlpdu dlpdu, boolean crcOk) {
        Optional<byte[]> message = crcOk && Reassembler.isUsable(dlpdu) ? reassembler.accept(dlpdu) : Optional.empty();
        return message.map(octets -> describeMessage(dissection, octets))
                .orElse(dlpdu.fragment() == 0 ? "data" : "fragment " + dlpdu.fragment());
    }

    private static void put(Fields link, Field field, long value) {
        String name = field.name().toLowerCase(Locale.ROOT);
        if (MODES.contains(field) && value < WorkingMode.ALL.size()) {
            link.put(name, WorkingMode.ALL.get((int) value).name());
            return;
        }
        switch (field) {
            case MAC -> link.putHex(name, value, 6);
            case BANDS, BANDS_2 -> link.put(name, BANDS.get((int) value));
            case COMMAND -> link.put(name, nameOf(Command.class, value));
            case ACTION -> link.put(name, nameOf(ClockAction.class, value));
            case NODE_STATE, ACCESS_STATUS -> link.put(name, nameOf(NodeState.class, value));
            case STATUS -> link.put(name, nameOf(LinkStatus.class, value));
            default -> link.put(name, value);
        }
    }

    private static String describeControl(Fields link, Dlpdu dlpdu) {
        return switch (dlpdu.type()) {
            case BASIC_CONFIGURATION ->
                "frame " + dlpdu.getLong(Field.FRAME_ID) + ", " + dlpdu.get(Field.NODE_COUNT) + " nodes";
            case ADDRESS_ASSIGNMENT -> {
                link.put(
                        "macs",
                        Directory.macsIn(dlpdu).stream()
                                .map(mac -> new Value.Text(Octets.hex(mac, 6)))
                                .toList());
                yield dlpdu.get(Field.NODE_COUNT) + " from node " + dlpdu.get(Field.FIRST_NODE);
            }
            case MULTICAST_ASSIGNMENT -> {
                link.put(
                        "members",
                        Directory.membersIn(dlpdu).stream()
                                .mapToObj(Value.Whole::new)
                                .toList());
                yield "group " + dlpdu.get(Field.GROUP) + ", " + dlpdu.get(Field.NODE_COUNT) + " members";
            }
            case RT_ALLOCATION, NRT_ALLOCATION -> {
                Optional<LinkStatus> refusal = Allocations.refusalIn(dlpdu);
                refusal.ifPresent(status -> link.put("status", status));
                yield refusal.map(status -> "refused: " + status)
                                .orElse("channel " + dlpdu.get(Field.CHANNEL)
                                        + (dlpdu.get(Field.TRANSMITS) == 0 ? " to" : " from"))
                        + " node " + dlpdu.get(Field.DESTINATION);
            }
            case ACCESS_NOTIFICATION -> nameOf(NodeState.class, dlpdu.get(Field.NODE_STATE));
            case RESOURCE_APPLICATION ->
                dlpdu.get(Field.OCTETS) + " octets every " + dlpdu.get(Field.PERIOD_US) + " us";
            case RESOURCE_RELEASE -> "channel " + dlpdu.get(Field.CHANNEL);
            case STATUS_QUERY, STATUS_RESPONSE -> nameOf(Command.class, dlpdu.get(Field.COMMAND));
            case CLOCK -> nameOf(ClockAction.class, dlpdu.get(Field.ACTION));
            case OTHER -> "type " + dlpdu.typeCode();
            case ANNOUNCEMENT, DATA -> "";
        };
    }

    /** A payload that is not in our format, as another maker's will be, is shown as it is. */
    private static String describeMessage(Dissection dissection, byte[] octets) {
        OctetReader in = OctetReader.of(octets);
        ServiceHeader header = ServiceHeader.read(in).orElse(null);
        if (header == null) {
            dissection.layer(Layer.LINK).put("payload", octets);
            return "data, " + octets.length + " octets";
        }
        Fields transport = dissection
                .layer(Layer.TRANSPORT)
                .put("service", header.service())
                .put("step", header.step());
        String line = header.service().name();
        if (header.service().isNumbered()) {
            transport.put("session", header.session()).put("number", Integer.toUnsignedLong(header.number()));
            line += (header.step() == ServiceHeader.Step.DATA ? "" : " " + Fields.label(header.step())) + " #"
                    + Integer.toUnsignedString(header.number());
        }
        byte[] data = in.rest();
        if (header.step() == ServiceHeader.Step.ACK) {
            return line;
        }
        transport.put("user", header.user());
        Optional<String> content =
                switch (header.user()) {
                    case APPLICATION -> describeCyclic(dissection, data).or(() -> describeApdu(dissection, data));
                    case ETHERNET -> describeEthernet(dissection, data);
                    case RAW -> Optional.empty();
                };
        if (content.isEmpty()) {
            transport.put("data", data);
        }
        return line + " " + content.orElse(data.length + " octets");
    }

    private static Optional<String> describeCyclic(Dissection dissection, byte[] data) {
        return CyclicValue.read(data).map(value -> {
            dissection
                    .layer(Layer.APPLICATION)
                    .put("operation", "cyclic")
                    .put("domain", value.domain())
                    .put("data_id", value.dataId())
                    .put("data", value.data());
            return "cyclic " + value.dataId() + ", " + value.data().length + " octets";
        });
    }

    private static Optional<String> describeApdu(Dissection dissection, byte[] data) {
        return Apdu.read(data).map(apdu -> {
            dissection
                    .layer(Layer.APPLICATION)
                    .put("operation", apdu.operation())
                    .put("destination", apdu.destination().toString())
                    .put("source", apdu.source().toString())
                    .put("status", apdu.result().status())
                    .put("subject", apdu.subject())
                    .put("data", apdu.body());
            return Fields.label(apdu.operation()) + " " + apdu.subject() + ", " + apdu.body().length + " octets";
        });
    }

    private static Optional<String> describeEthernet(Dissection dissection, byte[] data) {
        if (data.length <= EthernetBridge.HEADER_OCTETS) {
            return Optional.empty();
        }
        OctetReader in = OctetReader.of(data);
        dissection
                .layer(Layer.NETWORK)
                .put("protocol", "ethernet")
                .put("domain", in.u8())
                .put("destination", in.octets(6))
                .put("source", in.octets(6))
                .put("ethertype", in.octets(2))
                .put("data", in.rest());
        return Optional.of("Ethernet, " + (data.length - 1) + " octets");
    }

    private static <E extends Enum<E> & Coded> String nameOf(Class<E> type, long code) {
        return Coded.find(type, code).map(Fields::label).orElse(Long.toString(code));
    }
}
