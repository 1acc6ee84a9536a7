package org.fieldwave.upper.wirelesshart.analyser;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Units;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.service.IoSystem;

/** The fields under which each part of a WirelessHART frame is shown. */
final class Descriptions {
    private static final int FIRST_CHANNEL = 11;

    private Descriptions() {}

    static void describe(Dlpdu frame, LinkSecurity.Verdict verdict, Fields link) {
        link.put("type", frame.type())
                .put("sequence", frame.sequence())
                .put("network_id", frame.networkId())
                .put("dst", Address.format(frame.destination()))
                .put("src", Address.format(frame.source()))
                .put("priority", frame.priority())
                .put("key_type", frame.usesNetworkKey() ? "network" : "well-known");
        verdict.asn().ifPresent(asn -> link.put("asn", asn));
        link.put(Mic.FIELD, verdict.mic());
        if (frame.type() == DlpduType.ACK) {
            link.put("response_code", frame.ackCode()).put("time_adjust_us", frame.ackTimeAdjustmentUs());
        }
    }

    static Fields of(Advertisement advertisement) {
        List<Value.Whole> channels = IntStream.range(0, Short.SIZE)
                .filter(bit -> (advertisement.channelMap() >> bit & 1) != 0)
                .mapToObj(bit -> new Value.Whole(FIRST_CHANNEL + bit))
                .toList();
        return new Fields()
                .put("security_level", advertisement.securityLevel())
                .put("join_priority", advertisement.joinPriority())
                .put("channels", channels)
                .put("graph_id", advertisement.graphId())
                .put(
                        "superframes",
                        advertisement.superframes().stream()
                                .map(Descriptions::of)
                                .toList());
    }

    private static Fields of(Advertisement.Superframe superframe) {
        List<Fields> links = superframe.links().stream()
                .map(link -> new Fields()
                        .put("slot", link.slot())
                        .put("channel_offset", link.channelOffset())
                        .put("joiner_transmits", link.joinerTransmits()))
                .toList();
        return new Fields()
                .put("id", superframe.id())
                .put("slots", superframe.slots())
                .put("links", links);
    }

    static void describe(NpduHeader header, Fields network) {
        network.put("ttl", header.ttl())
                .put("asn_snippet", header.asnSnippet())
                .put("graph_id", header.graphId())
                .put("dst", Address.format(header.destination()))
                .put("src", Address.format(header.source()));
        if (header.proxy() != Npdu.NO_PROXY) {
            network.put("proxy", Address.format(header.proxy()));
        }
        if (!header.route().isEmpty()) {
            network.put(
                    "route",
                    header.route().stream()
                            .map(hop -> new Value.Text(Address.format(hop)))
                            .toList());
        }
        network.put("key_type", header.keyKind());
    }

    static void describe(Tpdu tpdu, Fields transport) {
        transport
                .put("acknowledged", tpdu.acknowledged())
                .put("response", tpdu.response())
                .put("broadcast", tpdu.broadcast())
                .put("sequence", tpdu.sequence())
                .put("device_status", Field.DEVICE_STATUS.show(tpdu.deviceStatus()))
                .put("extended_status", Field.EXTENDED_STATUS.show(tpdu.extendedStatus()));
    }

    /** With the commands that 77 and 78 hold. */
    static Fields of(Command command, boolean showKeys) {
        Fields described = command.describe(showKeys);
        IoSystem.unwrap(command)
                .ifPresent(frame -> described
                        .putHex(
                                "sub_device",
                                frame.target().device(),
                                frame.target().isLong() ? 5 : 1)
                        .put("commands", List.of(of(frame.command(), showKeys))));
        if (command.type() == CommandType.READ_AGGREGATED) {
            command.values()
                    .flatMap(
                            fields -> Command.readAll(OctetReader.of(fields.get(Field.EMBEDDED)), command.isResponse()))
                    .ifPresent(inner -> described.put(
                            "commands",
                            inner.stream().map(each -> of(each, showKeys)).toList()));
        }
        return described;
    }

    /** A command's name, and the readings in it. */
    static String brief(Command command) {
        String inner = IoSystem.unwrap(command)
                .map(frame -> " [" + brief(frame.command()) + "]")
                .orElse("");
        return command
                + inner
                + command.values().stream()
                        .flatMap(fields -> Stream.concat(Stream.of(fields), fields.entries().stream()))
                        .filter(fields -> fields.find(Field.VALUE).isPresent())
                        .map(fields -> " " + fields.get(Field.VALUE)
                                + (fields.get(Field.UNITS) < Units.NOT_USED
                                        ? " " + Units.symbol(fields.get(Field.UNITS))
                                        : ""))
                        .collect(Collectors.joining());
    }
}
