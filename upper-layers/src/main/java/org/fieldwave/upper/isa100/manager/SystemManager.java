package org.fieldwave.upper.isa100.manager;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.isa100.node.Admission;
import org.fieldwave.upper.isa100.node.Backbone;
import org.fieldwave.upper.isa100.node.Inbox;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Result;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.fieldwave.upper.isa100.session.Session;

/** Runs a subnet: it keeps its time, admits devices and hears their reports. The {@link Configurator} acts on those. */
public final class SystemManager implements Backbone.Centre {

    private final Host host;
    private final SubnetPlan subnet;
    private final Counts<Event> counters;

    private final Mesh mesh = new Mesh();
    private final Configurator configurator;
    private final JoinAuthority security;
    private final Endpoint endpoint;
    private final ProcessGateway gateway;
    private final Inbox inbox;
    private final long taiOffsetNs;
    private int lastAddress = Party.FIRST_NODE_ADDRESS - 1;

    /** {@code notes} takes what the user should know, such as a refused load. */
    public SystemManager(
            Host host,
            Instant now,
            SubnetPlan subnet,
            ValueTable values,
            Counts<Event> counters,
            Consumer<String> notes) {
        this.host = host;
        this.subnet = subnet;
        this.counters = counters;

        taiOffsetNs = Tai.of(now) - host.nowNs();
        Downlink downlink = new Downlink(mesh, subnet.cycleNs(), host.random(), this::taiNs);

        security = new JoinAuthority(subnet.subnet(), subnet.joinKeys(), host.random(), counters, notes);
        endpoint = new Endpoint(host, Party.MANAGER, downlink, counters);
        gateway = new ProcessGateway(new Endpoint(host, Party.GATEWAY, downlink, counters), values, host::nowNs);
        inbox = new Inbox(host);
        configurator = new Configurator(host, subnet, mesh, gateway, counters, notes, this::remove);
    }

    public ProcessGateway gateway() {
        return gateway;
    }

    /** Has the node of this tag forget its candidate neighbours, and gather them afresh. */
    public void flushCandidates(String tag) {
        mesh.members().stream()
                .filter(member -> member.tag.equals(tag))
                .forEach(member -> member.flushDueNs = host.nowNs());
    }

    @Override
    public int subnet() {
        return subnet.subnet();
    }

    @Override
    public long taiNs() {
        return taiOffsetNs + host.nowNs();
    }

    @Override
    public Timeslot timeslot() {
        return subnet.common().timeslot();
    }

    @Override
    public Admission attach(long eui64, String tag, Backbone.Router router) {
        JoinSecret.Keys keys = security.newKeys();
        Member member = newMember(eui64, tag, true, keys.session());
        member.wire = router;
        member.confirmed = true;
        mesh.addRoot(member);
        return new Admission(member.address(), JoinAuthority.MANAGEMENT_CONTRACT, keys);
    }

    @Override
    public boolean knows(int address) {
        return mesh.find(address).isPresent();
    }

    @Override
    public void onPacket(int source, int destination, byte[] payload) {
        inbox.post(() -> {
            if (destination == Party.GATEWAY.address()) {
                gateway.onPacket(source, payload);
            } else {
                endpoint.onPacket(source, payload);
            }
        });
    }

    private int admit(Member router, Join.Request request, Key sessionKey) {
        Member member = newMember(request.eui64(), request.tag(), request.routes(), sessionKey);
        mesh.addBehind(router, member);
        // It holds a superframe that no blueprint has, so that will be deleted.
        member.held.put(new Member.Place(Item.SUPERFRAME, SuperframeRow.JOIN), subnet.common());
        return member.address();
    }

    /** Each admission gets an address of its own, so nothing that others hold of an earlier one can mislead them. */
    private Member newMember(long eui64, String tag, boolean routes, Key sessionKey) {
        mesh.members().stream().filter(old -> old.party.eui64() == eui64).forEach(this::remove);
        do {
            lastAddress = lastAddress == RouteHeader.MOST_GRAPH_ID ? Party.FIRST_NODE_ADDRESS : lastAddress + 1;
        } while (knows(lastAddress));
        Party party = new Party(lastAddress, eui64);
        Session session = endpoint.open(
                party,
                sessionKey,
                Ports.FROM_MANAGER,
                (item, message) -> serve(mesh.get(party.address()), item, message));
        Member member = new Member(
                party,
                tag,
                routes,
                session,
                Optional.ofNullable(subnet.fixedSlots().get(tag)));
        member.flushDueNs = host.nowNs() + subnet.flushPeriodNs();
        configurator.onMeshChanged();
        return member;
    }

    private void remove(Member member) {
        mesh.remove(member);
        endpoint.close(member.address());
        gateway.remove(member);
        configurator.onMeshChanged();
    }

    private Apdu serve(Member from, Item item, Apdu message) {
        return switch (message.value(item.valueType()).orElse(null)) {
            case Join.SecurityRequest request -> security.onSecurityRequest(message, request);
            case Join.Request request
            when request.eui64() != from.party.eui64()
                    && mesh.members().size() < RouteHeader.MOST_GRAPH_ID - Party.FIRST_NODE_ADDRESS ->
                security.onJoinRequest(message, request, key -> admit(from, request, key));
            case Join.Request _ -> message.answer(Result.INSUFFICIENT_RESOURCES);
            case Join.ContractRequest request ->
                security.onContractRequest(
                        message,
                        request,
                        address -> mesh.find(address).ifPresent(member -> provideFor(member, request)));
            case Join.Confirmation confirmation -> message.answer(confirm(from, confirmation));
            case Values.CandidateList list -> {
                configurator.onCandidates(from, list);
                yield message.answer(Result.SUCCESS);
            }
            case Values.LostNeighbor(int address) -> {
                mesh.find(address).ifPresent(lost -> configurator.onNeighborLost(from, lost));
                yield message.answer(Result.SUCCESS);
            }
            case null, default -> message.answer(Result.INVALID_ARGUMENT);
        };
    }

    private static void provideFor(Member member, Join.ContractRequest request) {
        member.publishPeriodNs = request.publishPeriodMs() * Tai.MILLISECOND_NS;
        member.setpointPeriodNs = request.setpointPeriodMs() * Tai.MILLISECOND_NS;
        member.wantsDownlinkGraph = request.downlinkGraph();
    }

    private Result confirm(Member member, Join.Confirmation confirmation) {
        if (!member.confirmed && security.confirms(member.party.eui64(), confirmation)) {
            member.confirmed = true;
            Bytes key = Bytes.of(Key.random(host.random()).reveal());
            member.gatewaySession =
                    Optional.of(new Values.SessionRow(Party.GATEWAY.address(), Party.GATEWAY.eui64(), key));
            counters.add(Event.JOINS);
            configurator.onMeshChanged();
        }
        return member.confirmed ? Result.SUCCESS : Result.ACCESS_DENIED;
    }
}
