package org.fieldwave.upper.isa100.node;

import java.util.List;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;
import org.fieldwave.upper.isa100.packet.Datagram;
import org.fieldwave.upper.isa100.packet.Party;

/** The unsecured hop between a joining device and its router, from either end. */
record JoinHop(DataLink link, long ownEui64, long peerEui64, long peerAddress) {
    void send(List<Apdu> messages) {
        long stamp = Datagram.firstStampAt(link.taiNs());
        Datagram datagram =
                Datagram.unsecured(Party.linkLocal(ownEui64), Party.linkLocal(peerEui64), stamp, Apdus.write(messages));
        link.sendForJoin(peerAddress, datagram.toByteArray());
    }

    /** None if the packet is malformed. */
    List<Apdu> read(byte[] packet) {
        return Datagram.read(packet)
                .flatMap(datagram -> datagram.check(Party.linkLocal(peerEui64), Party.linkLocal(ownEui64)))
                .map(Apdus::read)
                .orElse(List.of());
    }
}
