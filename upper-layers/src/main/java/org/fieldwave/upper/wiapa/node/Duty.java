package org.fieldwave.upper.wiapa.node;

import java.util.List;
import org.fieldwave.mac.wiapa.link.LinkUser;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Vcr;

/** What a device does once it has joined: it is a member, a redundant head or a head. */
interface Duty extends Endpoint.Server, LinkUser {
    /** Called once a superframe. */
    void tick();

    /** Whether it has all that it needs to do its work. */
    boolean isOperational();

    /** The members that it reports on. */
    default List<Message.Member> members() {
        return List.of();
    }

    List<Vcr> vcrs();

    /** Ends its work. Whatever it queues now has a few superframes to get out. */
    void stop();
}
