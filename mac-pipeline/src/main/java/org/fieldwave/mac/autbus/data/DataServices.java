package org.fieldwave.mac.autbus.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.Fragments;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.Reassembler;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.ServiceHeader;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.wire.OctetReader;
import org.jspecify.annotations.Nullable;

/**
 * The data link data entity: the six services of 8.2.2. Each request ends in one confirmation with a status of table
 * 59, which comes during the call if the request is refused or needs no acknowledgement.
 */
public final class DataServices {
    public static final int MAX_OCTETS = Fragments.MAX_MESSAGE_OCTETS - ServiceHeader.MAX_OCTETS;

    private static final int MAX_HELD_OCTETS = 32 << 20;

    private record Peer(Service service, int node, int serviceType) {}

    private final RandomGenerator random;
    private final Map<User, Recipient> recipients = new EnumMap<>(User.class);
    private final Map<Peer, SendWindow> sending = new HashMap<>();
    private final List<SendWindow> windows = new ArrayList<>();
    private final Map<Peer, ReceiveWindow> receiving = new HashMap<>();
    private final Reassembler reassembler = new Reassembler();
    private final Exchanges exchanges;
    private long heldOctets;
    private @Nullable Connection bus;

    public DataServices(RandomGenerator random) {
        this.random = random;
        exchanges = new Exchanges(newSession());
    }

    public void serve(User user, Recipient recipient) {
        recipients.put(user, recipient);
    }

    /** Whether a message on this route would be taken now. */
    public boolean canSend(Route route) {
        return bus != null && check(bus, route, 0).isSuccess();
    }

    /** Sends by one of the four services that expect no response. A group acknowledges member by member. */
    public void send(Route route, byte[] data, Consumer<LinkStatus> confirm) {
        Connection on = admit(route, data, false, confirm);
        if (on == null) {
            return;
        }
        if (!route.service().isAcknowledged()) {
            byte[] message =
                    new ServiceHeader(route.service(), ServiceHeader.Step.DATA, route.user(), 0, 0).before(data);
            on.outbox()
                    .add(
                            route,
                            Parcel.of(route.serviceType(), on.outbox().cut(route, on.node(), message), () -> {}),
                            false);
            confirm.accept(LinkStatus.DLS_SUCCESS);
            return;
        }
        BitSet nodes = receiversOf(on, route);
        List<LinkStatus> results = new ArrayList<>(1);
        for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
            windowTo(on, route.to(node)).send(route.user(), data, status -> {
                results.add(status);
                if (results.size() == nodes.cardinality()) {
                    confirm.accept(Collections.max(results));
                }
            });
        }
    }

    /**
     * Sends a request by CLMDTRA or CLMDTRRNA. The second may ask a group or everybody, and is then confirmed once for
     * each node that responds.
     */
    public void request(Route route, byte[] data, Consumer<Outcome<Message>> confirm) {
        Connection on = admit(route, data, true, status -> confirm.accept(Outcome.failed(status)));
        if (on != null) {
            exchanges.request(on, route, data, confirm);
        }
    }

    /** The node has joined. */
    public void connect(Connection connection) {
        bus = connection;
    }

    /** The node is off the bus. It remembers what it received, so that a repeat after its return is known as one. */
    public void disconnect() {
        bus = null;
        List<SendWindow> open = List.copyOf(windows);
        windows.clear();
        sending.clear();
        open.forEach(window -> window.fail(LinkStatus.DLS_ERR_CONNECT));
    }

    public void onFrame() {
        for (int n = 0; n < windows.size(); n++) {
            windows.get(n).onFrame();
        }
    }

    /** Takes a well-formed common DLPDU, whoever it is for. */
    public void onDlpdu(Dlpdu dlpdu) {
        Connection on = bus;
        if (on == null || !on.directory().reaches(dlpdu.get(Field.DESTINATION), on.node())) {
            return;
        }
        if (!Reassembler.isUsable(dlpdu) || dlpdu.get(Field.SOURCE) > NodeId.LAST) {
            on.errors().accept(LinkError.MALFORMED);
            return;
        }
        reassembler.accept(dlpdu).ifPresent(octets -> {
            OctetReader in = OctetReader.of(octets);
            Optional<ServiceHeader> header = ServiceHeader.read(in);
            Message message =
                    new Message(dlpdu.get(Field.SOURCE), dlpdu.get(Field.DESTINATION), dlpdu.typeCode(), in.rest());
            header.ifPresentOrElse(
                    each -> dispatch(on, each, message), () -> on.errors().accept(LinkError.MALFORMED));
        });
    }

    private void dispatch(Connection on, ServiceHeader header, Message message) {
        Service service = header.service();
        if (service.isExchange()) {
            switch (header.step()) {
                case DATA -> exchanges.onRequest(on, header, message, recipients.getOrDefault(header.user(), _ -> {}));
                case RESPONSE -> exchanges.onResponse(on, header, message);
                case ACK -> exchanges.onAck(header, message.source());
            }
        } else if (!service.isAcknowledged()) {
            deliver(header.user(), message);
        } else if (header.step() == ServiceHeader.Step.ACK) {
            OctetReader body = OctetReader.of(message.data());
            SendWindow window = sending.get(new Peer(service, message.source(), body.u8()));
            if (window != null) {
                window.onAck(header, BitSet.valueOf(body.rest()));
            }
        } else {
            Peer peer = new Peer(service, message.source(), message.serviceType());
            ReceiveWindow window = receiving.computeIfAbsent(peer, _ -> new ReceiveWindow());
            boolean room = heldOctets < MAX_HELD_OCTETS;
            heldOctets -= window.heldOctets();
            window.accept(header, message, room, this::deliver);
            heldOctets += window.heldOctets();
            window.acknowledge(on, service, message);
        }
    }

    private void deliver(User user, Message message) {
        Recipient recipient = recipients.get(user);
        if (recipient != null) {
            recipient.onData(message);
        }
    }

    /** The connection to send on, or null once the request has been refused. */
    private @Nullable Connection admit(Route route, byte[] data, boolean exchange, Consumer<LinkStatus> refuse) {
        Connection on = bus;
        LinkStatus status = route.service().isExchange() != exchange
                ? LinkStatus.DLS_ERR_PARA
                : on == null ? LinkStatus.DLS_ERR_CONNECT : check(on, route, data.length);
        if (status.isSuccess()) {
            return on;
        }
        if (on != null && status == LinkStatus.DLS_FAILED) {
            on.errors().accept(LinkError.BUFFER_OVERFLOW);
        }
        refuse.accept(status);
        return null;
    }

    private LinkStatus check(Connection on, Route route, int octets) {
        int to = route.destination();
        Service service = route.service();
        boolean toMany = to == NodeId.BROADCAST
                || (service == Service.CLMDTRA && on.directory().groups().contains(to));
        if (!ServiceType.isValid(route.serviceType())
                || to < 0
                || (to > NodeId.LAST && to != NodeId.BROADCAST)
                || to == on.node()
                || (toMany && service.isAcknowledged())) {
            return LinkStatus.DLS_ERR_PARA;
        }
        if (octets > MAX_OCTETS) {
            return LinkStatus.DLS_ERR_DATA;
        }
        if (service.needsChannel() && !on.outbox().hasChannelFor(route)) {
            return LinkStatus.DLS_ERR_CONNECT;
        }
        BitSet nodes = receiversOf(on, route);
        if (nodes.isEmpty()) {
            return LinkStatus.DLS_DLDE_NO_EXIST;
        }
        boolean windowed = service.isAcknowledged() && !service.isExchange();
        boolean room = on.outbox().hasRoom(route)
                && (!windowed
                        || nodes.stream()
                                .allMatch(node -> windowTo(on, route.to(node)).hasRoom()));
        return room ? LinkStatus.DLS_SUCCESS : LinkStatus.DLS_FAILED;
    }

    private static BitSet receiversOf(Connection on, Route route) {
        BitSet nodes = on.directory().nodesAt(route.destination());
        for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
            nodes.set(node, node != on.node() && !on.directory().isOffline(node));
        }
        return nodes;
    }

    private SendWindow windowTo(Connection on, Route route) {
        return sending.computeIfAbsent(new Peer(route.service(), route.destination(), route.serviceType()), _ -> {
            windows.add(new SendWindow(on, route, newSession()));
            return windows.getLast();
        });
    }

    private int newSession() {
        return random.nextInt(1 << Short.SIZE);
    }
}
