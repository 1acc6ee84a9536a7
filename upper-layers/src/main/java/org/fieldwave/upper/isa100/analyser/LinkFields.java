package org.fieldwave.upper.isa100.analyser;

import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.frame.Ack;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Advertisement;
import org.fieldwave.mac.isa100.frame.Auxiliary;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.isa100.object.Provisioning;

/** The link layer's fields, by name. */
final class LinkFields {
    private LinkFields() {}

    static void describe(Dpdu dpdu, Fields link) {
        link.put("type", typeOf(dpdu)).put("sequence", dpdu.sequence());
        if (dpdu.subnet() != MacHeader.ABSENT) {
            link.putHex("subnet_id", dpdu.subnet(), 2).put("src", Address.format(dpdu.source()));
        }
        if (dpdu.subnet() == Provisioning.DEFAULT_SUBNET) {
            link.put("provisioning", true);
        }
        if (dpdu.destination() != Address.NONE) {
            link.put("dst", Address.format(dpdu.destination()));
        }
        link.put("ack_wanted", dpdu.has(Dpdu.ACK_WANTED))
                .put("signal_wanted", dpdu.has(Dpdu.SIGNAL_WANTED))
                .put("eui64_wanted", dpdu.has(Dpdu.EUI64_WANTED))
                .put("clock_wanted", dpdu.has(Dpdu.CLOCK_WANTED))
                .put("key", dpdu.usesGlobalKey() ? "global" : "subnet")
                .put("key_id", dpdu.keyId())
                .put("encrypted", dpdu.encrypted());
        describe(dpdu.slowHopOffset(), dpdu.auxiliary(), link);
        if (dpdu.isRouted()) {
            link.put("route", describe(dpdu.route()));
        }
    }

    static void describe(Ack ack, Fields link) {
        link.put("type", "ack").put("sequence", ack.sequence()).put("result", ack.kind());
        if (ack.eui64() != Address.NONE) {
            link.putHex("subnet_id", ack.subnet(), 2).putHex("eui64", ack.eui64(), 8);
        }
        if (ack.hasArrival()) {
            link.put("arrival_us", ack.arrivalNs() / 1e3);
        }
        describe(ack.slowHopOffset(), ack.auxiliary(), link);
    }

    static String summarise(Dpdu dpdu) {
        if (dpdu.subnet() == MacHeader.ABSENT) {
            return typeOf(dpdu);
        }
        String to = dpdu.destination() == Address.NONE ? "" : " > " + Address.format(dpdu.destination());
        return typeOf(dpdu) + " " + Address.format(dpdu.source()) + to + " subnet " + Octets.hex(dpdu.subnet(), 2)
                + (dpdu.subnet() == Provisioning.DEFAULT_SUBNET ? " (provisioning)" : "") + " seq " + dpdu.sequence();
    }

    private static String typeOf(Dpdu dpdu) {
        return dpdu.destination() == Address.NONE
                ? Fields.label(dpdu.auxiliary().kind())
                : dpdu.isRouted() ? "data" : "poll";
    }

    private static void describe(int slowHopOffset, Auxiliary auxiliary, Fields link) {
        if (slowHopOffset != MacHeader.ABSENT) {
            link.put("slow_hop_offset", slowHopOffset);
        }
        Fields fields = new Fields();
        switch (auxiliary.kind()) {
            case NONE -> {}
            case ADVERTISEMENT -> describe(auxiliary.advertisement(), fields);
            case SOLICITATION -> {
                fields.put("interval", auxiliary.solicitationInterval());
                if (auxiliary.solicitedSubnet() != MacHeader.ABSENT) {
                    fields.putHex("subnet_id", auxiliary.solicitedSubnet(), 2);
                }
            }
            case ACTIVATE_LINK ->
                fields.put("link", auxiliary.activatedLink()).put("duration", auxiliary.activationDuration());
            case SIGNAL_REPORT ->
                fields.put("level_dbm", auxiliary.levelDbm()).put("quality", auxiliary.signalQuality());
        }
        if (!fields.isEmpty()) {
            link.put(Fields.label(auxiliary.kind()).replace('-', '_'), fields);
        }
    }

    private static void describe(Advertisement advertisement, Fields fields) {
        fields.put("tai_s", advertisement.taiNs() / Tai.SECOND_NS)
                .put("tai_fraction_us", advertisement.taiNs() % Tai.SECOND_NS / 1000);
        describe(advertisement.superframe(), fields).put("join", Records.describe(advertisement.joinInfo()));
        advertisement.scanSlots().ifPresent(slots -> fields.put("scan", Records.describe(slots)));
        fields.put("checksum_ok", advertisement.checksumOk());
    }

    static Fields describe(SuperframeRow superframe, Fields fields) {
        return fields.put("slot_us", superframe.timeslot().lengthNs() / 1e3)
                .put("slots", superframe.slots())
                .put("birth", superframe.birth())
                .put("pattern", superframe.pattern())
                .putHex("channel_map", superframe.channelMap(), 2)
                .put("channel_birth", superframe.channelBirth())
                .put("slots_per_hop", superframe.slotsPerHop());
    }

    private static Fields describe(RouteHeader route) {
        List<Value.Text> entries = IntStream.range(0, route.count())
                .map(route::entry)
                .mapToObj(entry -> new Value.Text(
                        RouteHeader.isGraph(entry) ? "graph " + RouteHeader.graphId(entry) : Address.format(entry)))
                .toList();
        return new Fields()
                .put("priority", route.priority())
                .put("forwarding_limit", route.forwardingLimit())
                .put("entries", entries)
                .put("discard_eligible", route.discardEligible())
                .put("last_hop", route.lastHop())
                .put("ecn", route.congestion());
    }
}
