package org.fieldwave.upper.isa100.analyser;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.upper.isa100.packet.Datagram;
import org.fieldwave.upper.isa100.packet.Fragment;
import org.fieldwave.upper.isa100.packet.NetworkHeader;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Reassembly;

/** One subnet's network and transport layers. */
final class PacketDissector {
    private static final int MOST_SESSIONS = 8192;

    private final LinkCheck link;
    private final KeyList sessionKeys;
    private final MessageDissector messages;
    private final boolean keysGiven;
    private final Reassembly reassembly = new Reassembly();

    /** The key that last opened a packet between two addresses, lower first. */
    private final Map<List<Integer>, Ccm> sessions = new BoundedMap<>(MOST_SESSIONS);

    PacketDissector(LinkCheck link, KeyList sessionKeys, MessageDissector messages) {
        this.link = link;
        this.messages = messages;
        this.sessionKeys = sessionKeys;
        keysGiven = !sessionKeys.isEmpty();
    }

    /** Adds the layers, and returns what to say of them. */
    String dissect(Dpdu dpdu, OptionalLong taiNs, Dissection dissection) {
        RouteHeader route = dpdu.route();
        long source = route.source() == Address.NONE ? dpdu.source() : route.source();
        long destination = route.destination() == Address.NONE ? dpdu.destination() : route.destination();
        Fields network = dissection
                .layer(Layer.NETWORK)
                .put("src", Address.format(source))
                .put("dst", Address.format(destination));
        String ends = Address.format(source) + " > " + Address.format(destination) + " ";
        Optional<byte[]> packet = Optional.of(dpdu.copyPayload());
        Optional<Fragment> fragment = packet.flatMap(Fragment::read);
        if (fragment.isPresent()) {
            Fragment piece = fragment.get();
            network.put(
                    "fragment",
                    new Fields()
                            .put("size", piece.size())
                            .put("tag", piece.tag())
                            .put("offset", piece.offset()));
            // Each hop carries all the pieces, and is put together by itself.
            packet = reassembly.add(route.source(), (int) dpdu.destination(), piece);
            if (packet.isEmpty()) {
                return ends + "fragment at " + piece.offset() + " of " + piece.size();
            }
        }
        Optional<Datagram> datagram = packet.flatMap(Datagram::read);
        if (datagram.isEmpty()) {
            network.put("malformed", true);
            return ends + "malformed";
        }
        describe(datagram.get(), network, dissection.layer(Layer.TRANSPORT));
        return ends + dissectContent(datagram.get(), source, destination, taiNs, dissection);
    }

    private static void describe(Datagram datagram, Fields network, Fields transport) {
        NetworkHeader header = datagram.network();
        network.put("header", header.isBasic() ? "basic" : "compressed");
        if (!header.isBasic()) {
            network.put("hop_limit", header.hopLimit());
        }
        if (header.contract() != NetworkHeader.ABSENT) {
            network.put("contract", header.contract());
        }
        transport
                .put("src_port", Ports.BASE + datagram.ports().source())
                .put("dst_port", Ports.BASE + datagram.ports().destination());
        if (datagram.checksum() != NetworkHeader.ABSENT) {
            transport.putHex("checksum", datagram.checksum(), 2);
        }
        transport.put("encrypted", datagram.isSecured()).put("time", datagram.time());
        datagram.keyId().ifPresent(id -> transport.put("key_id", id));
    }

    private String dissectContent(
            Datagram datagram, long source, long destination, OptionalLong taiNs, Dissection dissection) {
        if (!datagram.isSecured()) {
            return messages.dissect(
                    source, destination, datagram.ports(), datagram.body().toArray(), dissection);
        }
        Optional<Party> from = party(source);
        Optional<Party> to = party(destination);
        Optional<byte[]> content = Optional.empty();
        Mic mic = Mic.NO_KEY;
        if (from.isPresent() && to.isPresent() && taiNs.isPresent()) {
            List<Integer> pair =
                    Stream.of(from.get(), to.get()).map(Party::address).sorted().toList();
            content = open(pair, key -> datagram.open(from.get(), to.get(), key, datagram.stampAt(taiNs.getAsLong())));
            mic = content.isPresent() ? Mic.OK : sessions.containsKey(pair) || keysGiven ? Mic.BAD : Mic.NO_KEY;
        }
        dissection.layer(Layer.TRANSPORT).put(Mic.FIELD, mic);
        return content.map(octets -> messages.dissect(source, destination, datagram.ports(), octets, dissection))
                .orElse(mic == Mic.BAD ? "BAD MIC under the session key" : "no session key");
    }

    private Optional<byte[]> open(List<Integer> pair, Function<Ccm, Optional<byte[]>> attempt) {
        return Optional.ofNullable(sessions.get(pair))
                .flatMap(attempt)
                .or(() -> sessionKeys.first(key -> {
                    Optional<byte[]> content = attempt.apply(key);
                    content.ifPresent(_ -> sessions.put(pair, key));
                    return content;
                }));
    }

    private Optional<Party> party(long address) {
        return Stream.of(Party.MANAGER, Party.GATEWAY)
                .filter(known -> known.address() == address)
                .findFirst()
                .or(() -> link.eui64(address)
                        .map(eui64 -> new Party(Address.isShort(address) ? (int) address : Address.NONE, eui64)));
    }
}
