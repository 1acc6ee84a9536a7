package org.fieldwave.upper.wiapa.analyser;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.ieee802154.Ieee802154Analyser;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wiapa.frame.Dlpdu;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.NetworkCipher;
import org.fieldwave.mac.wiapa.frame.Security;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.wiapa.packet.Npdu;

/**
 * Reads WIA-PA. Beacons give the slot number that nonces need. The network key is one of the user's, or is learnt from
 * any association response with a join key of theirs.
 */
public final class WiaPaAnalyser implements Analyser {
    private static final int MAX_NETWORKS = 32;

    private final Dlpdu dlpdu = new Dlpdu();
    private final MacHeader header = dlpdu.header();
    private final Recogniser recogniser = new Recogniser(dlpdu);
    private final Ieee802154Analyser mac = new Ieee802154Analyser();
    private final Map<Integer, HeardNetwork> networks = new BoundedMap<>(MAX_NETWORKS);
    private final KeyList joinKeys;
    private final KeyList networkKeys;
    private final boolean showKeys;

    public WiaPaAnalyser(KeyRing keys, boolean showKeys) {
        joinKeys = new KeyList(keys.join());
        networkKeys = new KeyList(keys.network());
        this.showKeys = showKeys;
    }

    @Override
    public Protocol protocol() {
        return Protocol.WIAPA;
    }

    @Override
    public Match recognise(Frame frame) {
        return recogniser.judge(frame);
    }

    @Override
    public Dissection dissect(Frame frame) {
        Dissection dissection = mac.dissectAs(Protocol.WIAPA, frame);
        if (!dlpdu.wrap(frame)) {
            return dissection;
        }
        HeardNetwork network = new HeardNetwork();
        if (frame.checkOk()) {
            recogniser.learn(frame);
            if (header.pan() != MacHeader.ABSENT) {
                network = networks.computeIfAbsent(header.pan(), _ -> new HeardNetwork());
            }
        }
        switch (header.type()) {
            case BEACON -> describeBeacon(frame, network, dissection);
            case DATA -> describeData(frame, network, dissection);
            case COMMAND -> describeMacCommand(frame, network, dissection);
            case ACK, MULTIPURPOSE -> {}
        }
        dissection.asn().ifPresent(asn -> dissection.layer(Layer.LINK).put("asn", asn));
        return dissection;
    }

    @Override
    public Fields report() {
        List<Fields> reports = new TreeMap<>(networks)
                .entrySet().stream()
                        .map(each -> each.getValue().report(each.getKey(), showKeys))
                        .toList();
        return reports.isEmpty() ? new Fields() : new Fields().put("networks", reports);
    }

    private void describeBeacon(Frame frame, HeardNetwork network, Dissection dissection) {
        Recogniser.Announcement heard = recogniser.announcement().orElse(null);
        if (heard == null) {
            return;
        }
        BeaconPayload payload = heard.payload();
        Fields link = dissection.layer(Layer.LINK);
        Records.describe(payload, link);
        Mic mic = Mic.NO_KEY;
        if (payload.channelMap() != 0 && dlpdu.endsInSignature()) {
            Optional<NetworkCipher> fitting = networkKeys.first(
                    key -> Optional.of(new NetworkCipher(key)).filter(cipher -> dlpdu.isSigned(cipher, payload.asn())));
            mic = fitting.isPresent() ? Mic.OK : network.cipher != null ? Mic.BAD : Mic.NO_KEY;
            network.cipher = fitting.orElse(network.cipher);
            link.put(Mic.FIELD, mic);
        }
        if (mic != Mic.BAD) {
            network.onBeacon(frame, heard.beacon(), payload);
        }
        dissection
                .asn(payload.asn())
                .summary("beacon of cluster " + payload.cluster() + ", next on channel " + payload.nextChannel());
    }

    private void describeMacCommand(Frame frame, HeardNetwork network, Dissection dissection) {
        Fields link = dissection.layer(Layer.LINK);
        OctetReader in = dlpdu.macPayload();
        int id = in.u8();
        if (id == MacCommand.ASSOCIATION_REQUEST.id()) {
            Records.read(AssociationRequest.class, in).ifPresent(request -> {
                link.put("join", Records.describe(request));
                link.put(
                        Mic.FIELD,
                        micOf(joinKeys.first(
                                key -> Optional.of(key).filter(_ -> request.isProvenBy(key.key(), header.source())))));
            });
        } else if (id == MacCommand.ASSOCIATION_RESPONSE.id()) {
            Records.read(AssociationResponse.class, in)
                    .ifPresent(response -> describeGrant(frame, response, network, link));
        } else if (id == MacCommand.GTS_REQUEST.id() && dlpdu.endsInSignature()) {
            authenticate(frame, network, dissection, dlpdu::isSigned);
        }
        estimateAsn(frame, network, dissection);
    }

    private void describeGrant(Frame frame, AssociationResponse response, HeardNetwork network, Fields link) {
        Fields join = Records.describe(response);
        link.put("join", join);
        if (response.status() == AssociationResponse.Verdict.SUCCESSFUL) {
            Optional<Key> learnt = joinKeys.first(key -> response.networkKey(key.key(), header.destination()));
            link.put(Mic.FIELD, micOf(learnt));
            network.onJoin(header.destination(), response.address());
            learnt.filter(_ -> frame.checkOk()).ifPresent(key -> {
                networkKeys.learn(key);
                network.cipher = new NetworkCipher(new Ccm(key));
                if (showKeys) {
                    join.put("network_key", key.revealHex());
                }
            });
        }
    }

    private Mic micOf(Optional<?> underJoinKey) {
        return underJoinKey.isPresent() ? Mic.OK : joinKeys.isEmpty() ? Mic.NO_KEY : Mic.BAD;
    }

    private void describeData(Frame frame, HeardNetwork network, Dissection dissection) {
        if (!dlpdu.readControl()) {
            return;
        }
        Fields link = dissection
                .layer(Layer.LINK)
                .put("dll_type", dlpdu.isCommand() ? "command" : "data")
                .put("clock_recipient", dlpdu.clockRecipient())
                .put("security", dlpdu.security());
        int from = (int) header.source() & 0xFFFF;
        int to = (int) header.destination() & 0xFFFF;
        network.onFrame(from, to);
        String hop = Address.format(from) + " > " + Address.format(to);
        boolean readable = dlpdu.security() == Security.NONE || authenticate(frame, network, dissection, dlpdu::open);
        estimateAsn(frame, network, dissection);
        link.put("payload", dlpdu.payload().rest());
        if (!readable) {
            dissection.summary((dlpdu.isCommand() ? "command " : "data ") + hop + " secured");
        } else if (dlpdu.isCommand()) {
            Optional<LinkCommand> command = LinkCommand.read(dlpdu.payload());
            command.ifPresent(each -> link.put(
                    "command",
                    Records.describe(each, new Fields().put("id", each.id()).put("name", Records.label(each)))));
            dissection.summary(command.map(Records::label).orElse("malformed command") + " " + hop);
        } else {
            Optional<Npdu> packet = Npdu.read(dlpdu.payload());
            String what = packet.map(each -> PacketDescriber.describe(each, network.reassembly, dissection))
                    .orElse("malformed packet " + hop);
            dissection.summary(what.endsWith(" " + hop) ? what : what + ", hop " + hop);
        }
    }

    /** A check of the frame in the view. */
    private interface Check {
        boolean holds(NetworkCipher cipher, long asn);
    }

    private static boolean authenticate(Frame frame, HeardNetwork network, Dissection dissection, Check check) {
        NetworkCipher cipher = network.cipher;
        if (cipher == null || !network.knowsTime()) {
            dissection.layer(Layer.LINK).put(Mic.FIELD, Mic.NO_KEY);
            return false;
        }
        OptionalLong asn = network.findAsn(frame, tried -> check.holds(cipher, tried));
        asn.ifPresent(dissection::asn);
        dissection.layer(Layer.LINK).put(Mic.FIELD, asn.isPresent() ? Mic.OK : Mic.BAD);
        return asn.isPresent();
    }

    private static void estimateAsn(Frame frame, HeardNetwork network, Dissection dissection) {
        if (dissection.asn().isEmpty() && network.knowsTime() && network.slotOf(frame) >= 0) {
            dissection.asn(network.slotOf(frame));
        }
    }
}
