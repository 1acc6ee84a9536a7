package org.fieldwave.upper.autbus.layer;

import java.util.Map;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.autbus.data.DataServices;
import org.fieldwave.mac.autbus.data.Message;
import org.fieldwave.mac.autbus.data.Route;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;

/**
 * Carries ISO/IEC/IEEE 8802-3 frames, without their FCS, as a learning switch whose ports are the nodes of one bus domain.
 * Frames for a known station are acknowledged, so that TCP does not take a lost code block for congestion.
 *
 * <pre>the sender's domain | Ethernet frame</pre>
 */
public final class EthernetBridge {
    public static final int SERVICE_TYPE = 0xC0;
    public static final int HEADER_OCTETS = 14;
    public static final int MAX_FRAME_OCTETS = DataServices.MAX_OCTETS - 1;

    private static final int MAC_OCTETS = 6;
    private static final long GROUP_BIT = 1L << 40;
    private static final int MAX_STATIONS = 4096;

    private final ApplicationLayer application;
    private final Consumer<byte[]> port;
    private final Map<Long, Integer> stations = new BoundedMap<>(MAX_STATIONS);

    /** The port takes the frames that arrive. */
    public EthernetBridge(ApplicationLayer application, Consumer<byte[]> port) {
        this.application = application;
        this.port = port;
        application.link().data().serve(User.ETHERNET, this::onMessage);
    }

    /** Whether there is room for a frame. A source that can wait should. */
    public boolean canSend() {
        return application.link().data().canSend(routeTo(NodeId.BROADCAST));
    }

    /** Like any switch, it drops what it cannot carry. */
    public void send(byte[] frame) {
        if (frame.length < HEADER_OCTETS) {
            return;
        }
        long destination = OctetReader.of(frame).bigEndian(MAC_OCTETS);
        byte[] message = new OctetWriter()
                .u8(application.addressing().id().domain())
                .octets(frame)
                .toByteArray();
        application
                .link()
                .data()
                .send(routeTo(stations.getOrDefault(destination, NodeId.BROADCAST)), message, status -> {
                    if (!status.isSuccess()) {
                        stations.remove(destination);
                    }
                });
    }

    private void onMessage(Message message) {
        OctetReader in = OctetReader.of(message.data());
        int domain = in.u8();
        if (in.remaining() < HEADER_OCTETS) {
            application.link().count(LinkError.MALFORMED);
        } else if (application.addressing().id().hears(domain)) {
            byte[] frame = in.rest();
            long source = Octets.bigEndian(new UnsafeBuffer(frame), MAC_OCTETS, MAC_OCTETS);
            if ((source & GROUP_BIT) == 0) {
                stations.put(source, message.source());
            }
            port.accept(frame);
        }
    }

    private static Route routeTo(int node) {
        return new Route(
                node == NodeId.BROADCAST ? Service.CLMDTNA : Service.CLMDTA, node, SERVICE_TYPE, User.ETHERNET);
    }
}
