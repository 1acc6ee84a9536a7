package org.fieldwave.upper.isa100.manager;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.link.Counters;
import org.fieldwave.mac.isa100.link.Counters.Event;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.isa100.table.Timeslot;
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

/**
 * Runs a subnet. It admits devices and hears their reports; from those it plans graphs and slots, and writes to each
 * node whatever it holds that differs from the plan. It keeps the network's time.
 */
public final class SystemManager implements Backbone.Centre {

    private static final long PLAN_PERIOD_NS = Tai.QUARTER_NS;
    private static final int SILENT_REPORTS = 3;
    private static final int FIRST_ADDRESS = 3;
    private static final long NS_PER_MS = 1_000_000;

    private final Host host;
    private final SubnetPlan subnet;
    private final Counters counters;
    private final Consumer<String> notes;
    private final Mesh mesh = new Mesh();
    private final Scheduler scheduler;
    private final JoinAuthority security;
    private final Endpoint endpoint;
    private final ProcessGateway gateway;
    private final Inbox inbox;
    private final long taiOffsetNs;
    private int lastAddress = FIRST_ADDRESS - 1;
    private boolean meshChanged;
    private boolean rowsChanged;

    /** {@code notes} takes what the user should know, such as a refused load. */
    public SystemManager(
            Host host, Instant now, SubnetPlan subnet, ValueTable values, Counters counters, Consumer<String> notes) {
        this.host = host;
        this.subnet = subnet;
        this.counters = counters;
        this.notes = notes;
        taiOffsetNs = Tai.of(now) - host.nowNs();
        Downlink downlink = new Downlink(mesh, subnet.cycleNs(), host.random(), this::taiNs);
        scheduler = new Scheduler(subnet, mesh, host.random());
        security = new JoinAuthority(subnet, host.random(), counters, notes, this::admit);
        endpoint = new Endpoint(host, Party.MANAGER, downlink, counters);
        gateway = new ProcessGateway(new Endpoint(host, Party.GATEWAY, downlink, counters), values, host::nowNs);
        inbox = new Inbox(host);
        host.every(PLAN_PERIOD_NS, this::plan);
        host.every(subnet.cycleNs(), () -> mesh.members().forEach(this::watch));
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

    private Member admit(Member router, Join.Request request, Key sessionKey) {
        Member member = newMember(request.eui64(), request.tag(), request.routes(), sessionKey);
        mesh.addBehind(router, member);
        // It holds a superframe that no blueprint has, so that will be deleted.
        member.held.put(new Member.Place(Item.SUPERFRAME, SuperframeRow.JOIN), subnet.common());
        return member;
    }

    /** Each admission gets an address of its own, so nothing that others hold of an earlier one can mislead them. */
    private Member newMember(long eui64, String tag, boolean routes, Key sessionKey) {
        mesh.members().stream().filter(old -> old.party.eui64() == eui64).forEach(this::remove);
        do {
            lastAddress = lastAddress == RouteHeader.MOST_GRAPH_ID ? FIRST_ADDRESS : lastAddress + 1;
        } while (knows(lastAddress));
        Party party = new Party(lastAddress, eui64);
        Session session = endpoint.open(
                party,
                sessionKey,
                Ports.TO_MANAGER.reversed(),
                (item, message) -> serve(mesh.get(party.address()), item, message));
        Member member = new Member(
                party,
                tag,
                routes,
                session,
                Optional.ofNullable(subnet.fixedSlots().get(tag)));
        member.flushDueNs = host.nowNs() + subnet.flushPeriodNs();
        meshChanged = true;
        return member;
    }

    private void remove(Member member) {
        mesh.remove(member);
        endpoint.close(member.address());
        gateway.remove(member);
        meshChanged = true;
    }

    private Apdu serve(Member from, Item item, Apdu message) {
        return switch (message.value(item.valueType()).orElse(null)) {
            case Join.SecurityRequest request -> security.onSecurityRequest(message, request);
            case Join.Request request
            when request.eui64() != from.party.eui64()
                    && mesh.members().size() < RouteHeader.MOST_GRAPH_ID - FIRST_ADDRESS ->
                security.onJoinRequest(from, message, request);
            case Join.Request _ -> message.answer(Result.INSUFFICIENT_RESOURCES);
            case Join.ContractRequest request ->
                security.onContractRequest(
                        message,
                        request,
                        address -> mesh.find(address).ifPresent(member -> provideFor(member, request)));
            case Join.Confirmation confirmation -> message.answer(confirm(from, confirmation));
            case Values.CandidateList list -> {
                onCandidates(from, list);
                yield message.answer(Result.SUCCESS);
            }
            case Values.LostNeighbor(int address) -> {
                mesh.find(address).ifPresent(lost -> onNeighborLost(from, lost));
                yield message.answer(Result.SUCCESS);
            }
            case null, default -> message.answer(Result.INVALID_ARGUMENT);
        };
    }

    private static void provideFor(Member member, Join.ContractRequest request) {
        member.publishPeriodNs = request.publishPeriodMs() * NS_PER_MS;
        member.setpointPeriodNs = request.setpointPeriodMs() * NS_PER_MS;
        member.wantsDownlinkGraph = request.downlinkGraph();
    }

    private Result confirm(Member member, Join.Confirmation confirmation) {
        if (!member.confirmed && security.confirms(member, confirmation)) {
            member.confirmed = true;
            Bytes key = Bytes.of(Key.random(host.random()).reveal());
            member.gatewaySession =
                    Optional.of(new Values.SessionRow(Party.GATEWAY.address(), Party.GATEWAY.eui64(), key));
            counters.add(Event.JOINS);
            meshChanged = true;
        }
        return member.confirmed ? Result.SUCCESS : Result.ACCESS_DENIED;
    }

    private void onCandidates(Member member, Values.CandidateList list) {
        counters.add(Event.CANDIDATE_REPORTS);
        meshChanged |= mesh.onCandidates(member, list.candidates());
    }

    /** The lost node may be dead, or only out of earshot. The flush finds out, and clears its own memory of the path. */
    private void onNeighborLost(Member reporter, Member lost) {
        mesh.onPathLost(reporter, lost);
        lost.suspect = true;
        lost.flushDueNs = host.nowNs();
        meshChanged = true;
    }

    private void plan() {
        if (meshChanged) {
            mesh.chooseParents();
            scheduler.update().forEach(this::noteRefusal);
        }
        if (meshChanged || rowsChanged) {
            meshChanged = rowsChanged = false;
            Blueprint blueprint = new Blueprint(subnet, mesh, scheduler.cells());
            for (Member member : mesh.members()) {
                if (member.confirmed && member.session.backlog() == 0 && !blueprint.isEarlyFor(member)) {
                    send(member, new Update(member, blueprint.rowsOf(member.address())));
                }
            }
        }
    }

    private void send(Member member, Update update) {
        if (update.requests().isEmpty()) {
            return;
        }
        ask(member, update.requests(), answers -> {
            update.onAnswered(answers, notes);
            // It may have become fit to be a parent.
            meshChanged = true;
            member.gatewaySession
                    .filter(row -> member.holds(row) && !member.introduced)
                    .ifPresent(row -> introduceToGateway(member, row));
        });
    }

    private void introduceToGateway(Member member, Values.SessionRow row) {
        member.introduced = true;
        gateway.add(member, Key.of(row.key().toArray()), () -> {
            member.knownToGateway = true;
            rowsChanged = true;
        });
    }

    private void noteRefusal(Member member) {
        if (!member.refusalNoted) {
            member.refusalNoted = true;
            notes.accept(
                    member.tag + " gets no contract: its way to the backbone has too few free slots for its traffic;"
                            + " lengthen its period, or add a backbone router");
        }
    }

    private void watch(Member member) {
        boolean silent = member.session.silenceNs() > SILENT_REPORTS * subnet.reportPeriodNs();
        if (!member.confirmed && member.session.silenceNs() > subnet.joinTimeoutNs()) {
            remove(member);
        } else if (member.confirmed && member.session.backlog() == 0 && host.nowNs() >= member.flushDueNs) {
            member.flushDueNs = host.nowNs() + subnet.flushPeriodNs();
            ask(
                    member,
                    List.of(Item.CANDIDATES.write(new Values.CandidateList(List.of()))),
                    _ -> counters.add(Event.CANDIDATE_FLUSHES));
        } else if (member.confirmed && member.session.backlog() == 0 && silent) {
            ask(
                    member,
                    List.of(Item.CANDIDATES.read()),
                    answers -> answers.getFirst()
                            .value(Values.CandidateList.class)
                            .ifPresent(list -> onCandidates(member, list)));
        }
    }

    /** A member that is not heard from during all the tries is removed. If it lives, it will notice, and join again. */
    private void ask(Member member, List<Apdu> requests, Consumer<List<Apdu>> onAnswered) {
        long askedNs = host.nowNs();
        member.session.request(requests, reply -> {
            if (reply.isPresent()) {
                meshChanged |= member.suspect;
                rowsChanged = true;
                member.suspect = false;
                onAnswered.accept(reply.get());
            } else if (member.session.silenceNs() < host.nowNs() - askedNs) {
                ask(member, requests, onAnswered);
            } else {
                notes.accept(member.tag + " does not answer, and is taken off the network");
                remove(member);
            }
        });
    }
}
