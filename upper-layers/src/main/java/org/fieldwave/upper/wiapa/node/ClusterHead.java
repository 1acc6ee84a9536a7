package org.fieldwave.upper.wiapa.node;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.SlotGroup;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Status;
import org.fieldwave.upper.wiapa.packet.Vcr;
import org.jspecify.annotations.Nullable;

/** A routing device at work: a router of the mesh, and the manager's agent for its star of members (6.5). */
public final class ClusterHead implements Duty {
    public static final int MAX_MEMBERS = 32;
    public static final int MAX_AGGREGATORS = 16;

    private final Layers layers;
    private final DataLink link;
    private final Endpoint endpoint;
    private final Router router;
    private final Block block;
    private final SortedMap<Integer, Message.Member> members = new TreeMap<>();
    /** When each member was let in; it is not missed until it has had time to speak. */
    private final Map<Integer, Long> admittedAsn = new HashMap<>();

    private final SortedMap<Integer, Aggregator> aggregators = new TreeMap<>();
    private int lastMember;
    private Message.@Nullable Mirror mirrored;
    private boolean mirroring;

    ClusterHead(Layers layers) {
        this.layers = layers;
        link = layers.link();
        endpoint = layers.endpoint();
        router = new Router(layers);
        block = new Block(link, layers.profile());
        // Addresses are handed out in turn, from anywhere, so that a late packet is not taken for a newcomer's.
        lastMember = layers.host().random().nextInt(Address.LAST_MEMBER);
    }

    /** Carries on from a lost head's state. */
    ClusterHead restore(Message.Mirror state) {
        state.superframes()
                .forEach(each -> router.configure(new Message.Configure(each, false, List.of(), state.links())));
        state.routes().forEach(layers.routes()::put);
        router.onRoutesChanged();
        state.members().forEach(this::admit);
        block.restore(state.block(), state.allotments());
        state.aggregations().forEach(each -> aggregators.put(each.number(), new Aggregator(layers, each)));
        redundantHead().ifPresent(self -> release(self.address()));
        return this;
    }

    @Override
    public boolean isOperational() {
        return link.beacons();
    }

    @Override
    public List<Message.Member> members() {
        return List.copyOf(members.values());
    }

    @Override
    public List<Vcr> vcrs() {
        return block.allotments().stream().map(Message.Mirror.Allotment::vcr).toList();
    }

    @Override
    public void tick() {
        router.tick();
        long presentSinceAsn = link.asn() - layers.profile().absenceSlots();
        for (int member : List.copyOf(members.keySet())) {
            if (admittedAsn.getOrDefault(member, 0L) < presentSinceAsn
                    && !link.neighbors().heardSince(member, presentSinceAsn)) {
                release(member);
            }
        }
        link.permitJoining(members.size() < MAX_MEMBERS);
        redundantHead().ifPresent(twin -> mirrorTo(twin.address()));
    }

    @Override
    public void onAssociationRequest(long eui64, AssociationRequest request) {
        boolean secondTwin = request.role() == AssociationRequest.Role.REDUNDANT_HEAD
                && redundantHead().filter(twin -> twin.eui64() != eui64).isPresent();
        if (request.role() == AssociationRequest.Role.ROUTER) {
            router.onAssociationRequest(eui64, request);
        } else if (members.size() >= MAX_MEMBERS || secondTwin) {
            link.answerAssociation(
                    eui64, AssociationResponse.refusal(request, AssociationResponse.Verdict.AT_CAPACITY));
        } else {
            int address = nextAddress();
            router.relay(new Message.Join(eui64, address, request), admitted -> {
                if (admitted) {
                    members().stream().filter(old -> old.eui64() == eui64).forEach(old -> release(old.address()));
                    admit(new Message.Member(address, eui64, request.role(), 0));
                }
            });
        }
    }

    private int nextAddress() {
        do {
            lastMember = lastMember % Address.LAST_MEMBER + 1;
        } while (members.containsKey(link.address() | lastMember) && members.size() < Address.LAST_MEMBER);
        return link.address() | lastMember;
    }

    private void admit(Message.Member member) {
        members.put(member.address(), member);
        admittedAsn.put(member.address(), link.asn());
    }

    /** Frees a member's address and slots, and tells the manager. */
    private void release(int member) {
        members.remove(member);
        admittedAsn.remove(member);
        block.release(vcr -> vcr.member() == member, false);
        link.forget(member);
        endpoint.command(Address.GATEWAY, new Message.Leave(member), _ -> {});
    }

    @Override
    public void serve(int source, Message message, Consumer<Message.Response> reply) {
        Message.Member member = members.get(source);
        if (member == null) {
            if (Address.headOf(source) == link.address()) {
                reply.accept(Message.Outcome.INVALID);
            }
            router.serve(source, message, reply);
            return;
        }
        switch (message) {
            case Message.Publish publish -> aggregate(source, publish);
            case Message.SetVcr set when set.vcr().member() == source -> setVcr(set.vcr(), reply);
            case Message.ObjectList list
            when list.member() == source ->
                endpoint.request(Address.GATEWAY, Priority.COMMAND, list, answer -> answer.ifPresent(reply));
            case Message.Health health -> {
                members.put(source, new Message.Member(source, member.eui64(), member.role(), health.power()));
                reply.accept(Message.Outcome.DONE);
            }
            case Message.Leave _ -> {
                reply.accept(Message.Outcome.DONE);
                release(source);
            }
            default -> reply.accept(Message.Outcome.INVALID);
        }
    }

    /** The member's request waits until the manager has found room to carry the values on (6.3.3). */
    private void setVcr(Vcr vcr, Consumer<Message.Response> reply) {
        if (vcr.periodMs() == 0) {
            block.release(vcr::hasSameSource, true);
            endpoint.command(Address.GATEWAY, new Message.SetVcr(vcr, 0), _ -> {});
            reply.accept(new Message.VcrResult(Status.SUCCESS, 0, List.of()));
            return;
        }
        boolean valid = vcr.periodMs() >= layers.profile().minPeriodMs() && vcr.aggregator() <= MAX_AGGREGATORS;
        Message.Mirror.Allotment place = valid ? block.promise(vcr).orElse(null) : null;
        if (place == null) {
            reply.accept(Message.VcrResult.refusal(valid ? Status.TRANSACTION_OVERFLOW : Status.INVALID_PARAMETER));
            return;
        }
        if (vcr.aggregator() > 0) {
            aggregator(vcr.aggregator());
        }
        endpoint.request(Address.GATEWAY, Priority.COMMAND, new Message.SetVcr(vcr, place.group() + 1), answer -> {
            List<SlotGroup> granted =
                    answer.orElse(null) instanceof Message.VcrResult result && members.containsKey(vcr.member())
                            ? result.block()
                            : List.of();
            reply.accept(
                    block.settle(place, granted)
                            ? new Message.VcrResult(Status.SUCCESS, place.id(), List.of())
                            : Message.VcrResult.refusal(Status.TRANSACTION_OVERFLOW));
        });
    }

    /** A value whose VCR has just been released still goes out, with the first aggregation object's. */
    private void aggregate(int member, Message.Publish publish) {
        int number = block.find(member, publish.object())
                .map(place -> place.vcr().aggregator())
                .orElse(0);
        aggregator(Math.max(number, 1)).add(member, publish);
    }

    private Aggregator aggregator(int number) {
        return aggregators.computeIfAbsent(number, _ -> new Aggregator(layers, Aggregator.defaults(number)));
    }

    private Optional<Message.Member> redundantHead() {
        return members.values().stream()
                .filter(each -> each.role() == AssociationRequest.Role.REDUNDANT_HEAD)
                .findFirst();
    }

    private void mirrorTo(int twin) {
        List<SuperframeEntry> mesh = link.tables().superframes().stream()
                .filter(each -> each.id() == 0)
                .toList();
        Message.Mirror state = new Message.Mirror(
                mesh,
                mesh.stream().flatMap(each -> router.linksOf(each).stream()).toList(),
                layers.routes().all().stream()
                        .map(route -> route.withRetries(0))
                        .toList(),
                members(),
                block.groups(),
                block.allotments(),
                aggregators.values().stream().map(Aggregator::settings).toList());
        if (!mirroring && !state.equals(mirrored) && block.find(twin, 0).isPresent()) {
            mirroring = true;
            endpoint.request(twin, Priority.NORMAL, state, answer -> {
                mirroring = false;
                mirrored = answer.isPresent() ? state : null;
            });
        }
    }

    @Override
    public void onNewTerm(int head, boolean tookOver) {
        router.onNewTerm(head, tookOver);
    }

    /** The members must go too (9.6.6.5.2). A broadcast is not acknowledged, so it is said three times. */
    @Override
    public void stop() {
        aggregators.values().forEach(Aggregator::stop);
        link.permitJoining(false);
        for (int n = 0; n < 3; n++) {
            endpoint.send(
                    Address.clusterBroadcast(link.address()),
                    Priority.COMMAND,
                    Apdu.MANAGEMENT_VCR,
                    new Message.Dismiss(0, true));
        }
    }
}
