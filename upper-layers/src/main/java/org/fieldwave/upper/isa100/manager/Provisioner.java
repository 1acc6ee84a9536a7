package org.fieldwave.upper.isa100.manager;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.isa100.table.SlotRange;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.upper.isa100.node.Admission;
import org.fieldwave.upper.isa100.node.Backbone;
import org.fieldwave.upper.isa100.node.Inbox;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Result;
import org.fieldwave.upper.isa100.session.Carrier;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.fieldwave.upper.isa100.session.Session;
import org.jspecify.annotations.Nullable;

/**
 * A tool that provisions blank devices over the air. With a backbone router of its own it runs a subnet of one hop, which
 * they join under the factory's key. It writes each one its provisioning, upon which the device leaves.
 */
public final class Provisioner implements Backbone.Centre {
    /** A cycle is one slow hop: an advertisement, and then slots that are open to all. */
    private static final int SLOTS = 25;

    private static final int BACKOFF_EXPONENT = 5;
    private static final int TIMEOUT_EXPONENT = 6;
    private static final long PATIENCE_NS = 3 * Tai.SECOND_NS;

    /**
     * A device that is to be provisioned.
     *
     * @param address the one that it has meanwhile
     */
    public record Order(String tag, int address, Provisioning provisioning) {}

    /**
     * What the user settles.
     *
     * @param address of its router
     * @param factory what blank devices hold
     * @param orders by EUI-64; any other device is refused
     */
    public record Plan(int address, Timeslot timeslot, Provisioning factory, Map<Long, Order> orders) {}

    private final Host host;
    private final Plan plan;
    private final Consumer<String> notes;
    private final JoinAuthority security;
    private final Endpoint endpoint;
    private final Inbox inbox;
    private final long taiOffsetNs;
    private final Map<Long, Session> sessions = new HashMap<>();
    private Backbone.@Nullable Router router;

    public Provisioner(Host host, Instant now, Plan plan, Counts<Event> counters, Consumer<String> notes) {
        this.host = host;
        this.plan = plan;
        this.notes = notes;
        taiOffsetNs = Tai.of(now) - host.nowNs();
        security = new JoinAuthority(subnet(), _ -> plan.factory.joinKey(), host.random(), counters, notes);
        endpoint = new Endpoint(host, Party.MANAGER, new OneHop(), counters);
        inbox = new Inbox(host);
    }

    @Override
    public int subnet() {
        return plan.factory.subnet();
    }

    @Override
    public long taiNs() {
        return taiOffsetNs + host.nowNs();
    }

    @Override
    public Timeslot timeslot() {
        return plan.timeslot;
    }

    @Override
    public Admission attach(long eui64, String tag, Backbone.Router attached) {
        router = attached;
        JoinSecret.Keys keys = security.newKeys();
        endpoint.open(new Party(plan.address, eui64), keys.session(), Ports.FROM_MANAGER, this::serveRouter)
                .request(
                        routerRows().map(row -> Item.tableOf(row).writeRow(row)).toList(), _ -> {});
        return new Admission(plan.address, JoinAuthority.MANAGEMENT_CONTRACT, keys);
    }

    private Stream<Row> routerRows() {
        int id = SuperframeRow.COMMON;
        SlotRange open = new SlotRange(1, SLOTS - 1, 1);
        return Stream.of(
                new SuperframeRow(id, plan.timeslot, SLOTS, 0, HopPattern.RISING, plan.factory.channelMap(), 0, SLOTS),
                new LinkRow(0, 1, id, 0, LinkKind.ADVERTISE, Address.NONE),
                new LinkRow(open.first(), open.count(), id, 0, LinkKind.COMMON, Address.NONE),
                new JoinInfo(BACKOFF_EXPONENT, TIMEOUT_EXPONENT, open, open));
    }

    @Override
    public boolean knows(int address) {
        return address == plan.address;
    }

    @Override
    public void onPacket(int source, int destination, byte[] payload) {
        inbox.post(() -> endpoint.onPacket(source, payload));
    }

    /** The router passes on the calls of joining devices. Its reports are of no use here. */
    private Apdu serveRouter(Item item, Apdu message) {
        return switch (message.value(item.valueType()).orElse(null)) {
            case Join.SecurityRequest request
            when plan.orders.containsKey(request.eui64()) -> security.onSecurityRequest(message, request);
            case Join.SecurityRequest request ->
                security.refuse(message, request.eui64(), "it is not one of those to be provisioned");
            case Join.Request request -> security.onJoinRequest(message, request, key -> admit(request.eui64(), key));
            case Join.ContractRequest request -> security.onContractRequest(message, request, _ -> {});
            case null, default -> message.refusal();
        };
    }

    private int admit(long eui64, Key key) {
        int address = orderFor(eui64).address;
        sessions.put(
                eui64,
                endpoint.open(
                        new Party(address, eui64),
                        key,
                        Ports.FROM_MANAGER,
                        (_, message) -> serveDevice(eui64, message)));
        return address;
    }

    private Apdu serveDevice(long eui64, Apdu message) {
        if (message.value(Join.Confirmation.class)
                .filter(proof -> security.confirms(eui64, proof))
                .isEmpty()) {
            return message.answer(Result.ACCESS_DENIED);
        }
        Order order = orderFor(eui64);
        Objects.requireNonNull(sessions.get(eui64))
                .request(order.provisioning.toRequests(), reply -> notes.accept(order.tag + outcome(order, reply)));
        return message.answer(Result.SUCCESS);
    }

    private static String outcome(Order order, Optional<List<Apdu>> reply) {
        return reply.map(answers -> answers.stream().allMatch(Apdu::succeeded)
                        ? " is provisioned for subnet " + Octets.hex(order.provisioning.subnet(), 2)
                        : " refused its provisioning")
                .orElse(" did not confirm its provisioning");
    }

    private Order orderFor(long eui64) {
        return Objects.requireNonNull(plan.orders.get(eui64));
    }

    private final class OneHop implements Carrier {
        @Override
        public long taiNs() {
            return Provisioner.this.taiNs();
        }

        @Override
        public long send(int source, int destination, int priority, byte[] packet, int retry) {
            Objects.requireNonNull(router).send(source, destination, priority, new int[0], packet);
            return PATIENCE_NS;
        }
    }
}
