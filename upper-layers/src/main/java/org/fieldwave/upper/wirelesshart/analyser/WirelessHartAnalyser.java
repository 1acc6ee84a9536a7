package org.fieldwave.upper.wirelesshart.analyser;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** Recognises WirelessHART, checks its MICs and, given a join key, follows joins to learn the other keys. */
public final class WirelessHartAnalyser implements Analyser {
    private static final int MOST_NETWORKS = 64;
    private static final int ACK_OCTETS = 3;

    private final KeyRing keys;
    private final boolean showKeys;
    private final Dlpdu dlpdu = new Dlpdu();
    private final Npdu npdu = new Npdu();
    private final Ccm wellKnown = new Ccm(Dlpdu.WELL_KNOWN_KEY);
    private final Search search = new Search();
    private final Map<Integer, SeenNetwork> networks = new BoundedMap<>(MOST_NETWORKS);
    private final BitSet provenNetworkIds = new BitSet(1 << 16);

    public WirelessHartAnalyser(KeyRing keys, boolean showKeys) {
        this.keys = keys;
        this.showKeys = showKeys;
    }

    @Override
    public Protocol protocol() {
        return Protocol.WIRELESSHART;
    }

    @Override
    public Match recognise(Frame frame) {
        if (!dlpdu.wrap(frame)) {
            return Match.NONE;
        }
        if (dlpdu.type() == DlpduType.ADVERTISE && dlpdu.verify(wellKnown, Advertisement.asnOf(dlpdu))) {
            return Match.CERTAIN;
        }
        return hasTellingForm() || provenNetworkIds.get(dlpdu.networkId()) ? Match.LIKELY : Match.POSSIBLE;
    }

    /** Zigbee has the same MAC header, and the first octet of its payload can pass for a specifier. */
    private boolean hasTellingForm() {
        return switch (dlpdu.type()) {
            case ADVERTISE ->
                !dlpdu.usesNetworkKey()
                        && dlpdu.destination() == Address.BROADCAST
                        && dlpdu.payloadLength() > Dlpdu.ASN_OCTETS
                        && (Advertisement.asnOf(dlpdu) & 0xFF) == dlpdu.sequence();
            case ACK ->
                dlpdu.payloadLength() == ACK_OCTETS
                        && (dlpdu.ackCode() == Dlpdu.ACK_ACCEPTED
                                || (dlpdu.ackCode() >= Dlpdu.ACK_NO_BUFFER
                                        && dlpdu.ackCode() <= Dlpdu.ACK_PRIORITY_TOO_LOW));
            case KEEP_ALIVE, DISCONNECT -> dlpdu.payloadLength() == 0 && dlpdu.priority() == Priority.COMMAND;
            case DATA -> npdu.wrap(dlpdu) && npdu.reservedBitsAreClear();
        };
    }

    @Override
    public Dissection dissect(Frame frame) {
        Dissection dissection = new Dissection(Protocol.WIRELESSHART);
        if (!dlpdu.wrap(frame)) {
            return dissection.summary("malformed frame");
        }
        search.onFrame();
        SeenNetwork network = networkOf(frame);
        LinkSecurity.Verdict verdict = network.link.check(dlpdu, frame.startNs(), frame.checkOk());
        verdict.asn().ifPresent(dissection::asn);
        Fields link = dissection.layer(Layer.LINK);
        Descriptions.describe(dlpdu, verdict, link);
        Optional<Advertisement> advertisement =
                dlpdu.type() == DlpduType.ADVERTISE ? Advertisement.read(dlpdu) : Optional.empty();
        advertisement.ifPresent(content -> link.put("advertisement", Descriptions.of(content)));
        if (frame.checkOk()) {
            network.onFrame(dlpdu, verdict.mic(), advertisement);
        }
        if (frame.checkOk() && verdict.mic() == Mic.OK) {
            provenNetworkIds.set(dlpdu.networkId());
        }
        String summary = summariseLink(verdict);
        if (dlpdu.type() == DlpduType.DATA && npdu.wrap(dlpdu)) {
            summary += " | " + route(npdu.source(), npdu.destination()) + " "
                    + dissectPacket(network, frame.checkOk(), dissection);
        } else if (dlpdu.type() == DlpduType.DATA || (dlpdu.type() == DlpduType.ADVERTISE && advertisement.isEmpty())) {
            link.put("malformed", true);
            summary += " malformed";
        }
        return dissection.summary(summary);
    }

    /** A network id in a damaged frame may be wrong, and must not push a real network out. */
    private SeenNetwork networkOf(Frame frame) {
        return frame.checkOk() || networks.containsKey(dlpdu.networkId())
                ? networks.computeIfAbsent(dlpdu.networkId(), _ -> new SeenNetwork(keys, search))
                : new SeenNetwork(KeyRing.EMPTY, search);
    }

    private String summariseLink(LinkSecurity.Verdict verdict) {
        boolean refused = dlpdu.type() == DlpduType.ACK && dlpdu.ackCode() != Dlpdu.ACK_ACCEPTED;
        return Fields.label(dlpdu.type()) + " " + route(dlpdu.source(), dlpdu.destination()) + " net "
                + dlpdu.networkId()
                + (verdict.asn().isPresent() ? " asn " + verdict.asn().getAsLong() : "")
                + (refused ? " refused " + dlpdu.ackCode() : "")
                + (verdict.mic() == Mic.BAD ? " BAD MIC" : "");
    }

    private static String route(long source, long destination) {
        return Address.format(source) + " > " + Address.format(destination);
    }

    /** Returns what to say of the packet's content. */
    private String dissectPacket(SeenNetwork network, boolean intact, Dissection dissection) {
        Fields fields = dissection.layer(Layer.NETWORK);
        Descriptions.describe(npdu.header(), fields);
        Optional<SessionKeys.Opened> opened = network.sessions.open(npdu, intact);
        Mic mic = opened.isPresent() ? Mic.OK : network.sessions.hasKeyFor(npdu) ? Mic.BAD : Mic.NO_KEY;
        fields.put(
                        "counter",
                        opened.map(packet -> packet.counter)
                                .orElse(npdu.counter())
                                .longValue())
                .put(Mic.FIELD, mic);
        if (intact) {
            network.onPacket(mic);
        }
        if (opened.isEmpty()) {
            return (mic == Mic.BAD ? "BAD MIC under the " : "no ") + Fields.label(npdu.keyKind()) + " key";
        }
        if (opened.get().repeated) {
            fields.put("repeated", true);
        }
        Optional<Tpdu> tpdu = Tpdu.parse(opened.get().tpdu);
        if (tpdu.isEmpty()) {
            return dissectOtherContent(opened.get().tpdu, dissection);
        }
        if (intact) {
            network.onCommands(npdu, tpdu.get());
        }
        List<Command> commands = tpdu.get().commands();
        Descriptions.describe(tpdu.get(), dissection.layer(Layer.TRANSPORT));
        dissection
                .layer(Layer.APPLICATION)
                .put(
                        "commands",
                        commands.stream()
                                .map(command -> Descriptions.of(command, showKeys))
                                .toList());
        return (tpdu.get().response() ? "response " : "request ")
                + commands.stream().map(Descriptions::brief).collect(Collectors.joining(", "));
    }

    /** Some equipment sends authentic packets that are no list of commands. The manager's might hold a key. */
    private String dissectOtherContent(byte[] tpdu, Dissection dissection) {
        OctetReader in = OctetReader.of(tpdu);
        Tpdu.readHeader(in).ifPresent(header -> Descriptions.describe(header, dissection.layer(Layer.TRANSPORT)));
        Fields application = dissection.layer(Layer.APPLICATION).put("commands", List.<Fields>of());
        if (showKeys || (npdu.source() != Address.MANAGER && npdu.destination() != Address.MANAGER)) {
            application.put("data", in.rest());
        }
        return tpdu.length + " octets that are not HART commands";
    }

    @Override
    public Fields report() {
        List<Fields> described = new TreeMap<>(networks)
                .entrySet().stream()
                        .filter(entry -> !entry.getValue().isEmpty())
                        .map(entry -> entry.getValue().describe(entry.getKey(), showKeys))
                        .toList();
        return described.isEmpty() ? new Fields() : new Fields().put("networks", described);
    }
}
