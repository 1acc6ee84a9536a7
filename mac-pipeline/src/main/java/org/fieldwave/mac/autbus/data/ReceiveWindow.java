package org.fieldwave.mac.autbus.data;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.ServiceHeader;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.wire.OctetWriter;
import org.jspecify.annotations.Nullable;

/** Hands on the acknowledged messages of one route once each, in order, and says which have arrived. */
final class ReceiveWindow {
    private record Held(User user, Message message) {}

    private final Map<Integer, Held> early = new HashMap<>();
    private int session = -1;
    private int expected;
    private int heldOctets;
    private @Nullable Connection ackQueuedOn;

    int heldOctets() {
        return heldOctets;
    }

    /** Without room, only the expected message is taken; the others will come again. */
    void accept(ServiceHeader header, Message message, boolean room, BiConsumer<User, Message> deliver) {
        if (header.session() != session) {
            session = header.session();
            expected = 0;
            heldOctets = 0;
            early.clear();
        }
        int ahead = header.number() - expected;
        if ((ahead == 0 || (room && ahead > 0 && ahead < SendWindow.SIZE))
                && early.putIfAbsent(header.number(), new Held(header.user(), message)) == null) {
            heldOctets += message.data().length;
        }
        for (Held next = early.remove(expected); next != null; next = early.remove(expected)) {
            expected++;
            heldOctets -= next.message.data().length;
            deliver.accept(next.user, next.message);
        }
    }

    /**
     * Queues one acknowledgement, which is worded only when its turn comes.
     *
     * <pre>service header with the expected number | TYPE of the data | a bit for each message from that one on</pre>
     */
    void acknowledge(Connection bus, Service service, Message message) {
        if (bus.equals(ackQueuedOn)) {
            return;
        }
        ackQueuedOn = bus;
        Route back = new Route(Service.CLMDTNA, message.source(), ServiceType.ACKNOWLEDGEMENT, User.RAW);
        Supplier<List<byte[]>> wording = () -> {
            ackQueuedOn = null;
            BitSet later = new BitSet();
            early.keySet().forEach(number -> later.set(number - expected));
            byte[] body = new OctetWriter()
                    .u8(message.serviceType())
                    .octets(later.toByteArray())
                    .toByteArray();
            ServiceHeader header = new ServiceHeader(service, ServiceHeader.Step.ACK, User.RAW, session, expected);
            return bus.outbox().cut(back, bus.node(), header.before(body));
        };
        bus.outbox().add(back, new Parcel(ServiceType.ACKNOWLEDGEMENT, 0, wording, () -> {}), false);
    }
}
