package org.fieldwave.upper.wirelesshart.node;

import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/** Holds a packet that ends at this node until its acknowledgement is on its way, for that is due within a millisecond. */
final class AfterAck {
    private final Host host;
    private final Timer timer;
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[Dlpdu.MAX_PAYLOAD_OCTETS]);
    private final Npdu packet = new Npdu();

    AfterAck(Host host, Consumer<Npdu> handler) {
        this.host = host;
        timer = host.newTimer(() -> handler.accept(packet));
    }

    /** The handler has it before the next frame can come. */
    void hold(Dlpdu frame) {
        octets.putBytes(0, frame.buffer(), frame.payloadOffset(), frame.payloadLength());
        if (packet.wrap(octets, 0, frame.payloadLength())) {
            timer.wakeAt(host.nowNs());
        }
    }
}
