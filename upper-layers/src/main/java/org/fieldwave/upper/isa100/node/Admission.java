package org.fieldwave.upper.isa100.node;

import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.session.Carrier;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.fieldwave.upper.isa100.session.Session;

/** What a node needs of the manager to take part. */
public record Admission(int address, int contract, JoinSecret.Keys keys) {
    /** Puts the address and the link key into force, and returns the node's end of all sessions. */
    Endpoint enter(NodeContext context, DataLink link, long eui64, Carrier carrier) {
        link.admit(address, keys.linkKeyId(), keys.link());
        return new Endpoint(context.host(), new Party(address, eui64), carrier, context.counters());
    }

    Session openToManager(Endpoint endpoint, Session.Server objects) {
        Session session = endpoint.open(Party.MANAGER, keys.session(), Ports.TO_MANAGER, objects);
        session.useContract(contract);
        return session;
    }
}
