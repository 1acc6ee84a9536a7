package org.fieldwave.upper.wiapa.manager;

import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.upper.wiapa.node.Layers;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Status;
import org.fieldwave.upper.wiapa.packet.Vcr;

/** Admits devices, and keeps the mesh of routers in order (6.4). */
final class NetworkManager {
    private static final int LOW_POWER = 2;
    /** A router that reported within so many health periods still holds its cluster against another device. */
    private static final int HOLD_PERIODS = 2;

    private final Layers layers;
    private final DataLink link;
    private final Directory directory;
    private final Observer observer;
    private final Key networkKey;
    private final MeshPlan plan;
    private final VcrTable vcrs;
    private final NavigableMap<Integer, ManagedRouter> routers = new TreeMap<>();
    private final Set<String> said = new HashSet<>();
    private boolean changed = true;

    NetworkManager(Layers layers, GatewaySpec spec, Directory directory, Observer observer) {
        this.layers = layers;
        this.directory = directory;
        this.observer = observer;
        link = layers.link();
        networkKey = Key.random(layers.host().random());
        link.found(networkKey, spec.hopChannels());
        plan = new MeshPlan(link.profile(), spec.heads(), link.hopChannels());
        vcrs = new VcrTable(layers.profile(), spec.aggregateOctets());
        routers.put(Address.GATEWAY, new ManagedRouter(Address.GATEWAY, layers.endpoint(), 0));
        updateRouters();
    }

    int hopsFrom(int router) {
        return Math.max(plan.path(router).size() - 1, 1);
    }

    /** Call it once a superframe. */
    void tick() {
        for (ManagedRouter router :
                List.copyOf(routers.tailMap(Address.GATEWAY, false).values())) {
            if (router.heardAsn < link.asn() - layers.profile().absenceSlots()) {
                observer.note(directory.nameOf(router.address()) + " has fallen silent, and its cluster is given up");
                removeRouter(router.address());
            }
        }
        if (changed) {
            updateRouters();
        }
    }

    /** Answers what is the manager's business, and tells whether the message was. */
    boolean serve(int source, Message message, Consumer<Message.Response> reply) {
        ManagedRouter router = routers.get(source);
        if (message instanceof Message.Find(String tag)) {
            reply.accept(new Message.Found(
                    directory.present(tag).map(entry -> entry.address).orElse(Address.NONE)));
            return true;
        } else if (router == null) {
            return false;
        }
        switch (message) {
            case Message.Join join ->
                admit(source, join).map(Message.JoinResult::new).ifPresent(reply);
            case Message.SetVcr set when isMemberOf(source, set.vcr().member()) -> reply.accept(setVcr(source, set));
            case Message.ObjectList list
            when isMemberOf(source, list.member()) -> {
                directory.at(list.member()).ifPresent(entry -> entry.objects = list.objects());
                reply.accept(Message.Outcome.DONE);
            }
            case Message.Health health when source != Address.GATEWAY -> onHealth(router, health, reply);
            case Message.PathFailure(var route) -> {
                onPathFailure(source, route.nextHop());
                reply.accept(Message.Outcome.DONE);
            }
            case Message.Leave(int address)
            when source != Address.GATEWAY && Address.headOf(address) == source -> {
                reply.accept(Message.Outcome.DONE);
                onLeave(address);
            }
            default -> {
                return false;
            }
        }
        updateRouters();
        return true;
    }

    private static boolean isMemberOf(int head, int address) {
        return head != Address.GATEWAY && Address.headOf(address) == head && !Address.isHead(address);
    }

    /** Empty for a request that has been answered before: it is a repeat, or a replay. */
    private Optional<AssociationResponse> admit(int proxy, Message.Join join) {
        AssociationRequest request = join.request();
        Directory.Entry entry = directory
                .authenticate(join, link.asn() - 2 * layers.profile().lifetimeSlots(), link.asn())
                .orElse(null);
        if (entry != null && !directory.isFirstUse(entry, request)) {
            return Optional.empty();
        }
        int address = entry == null ? Address.NONE : addressFor(entry, proxy, join);
        if (entry == null || address == Address.NONE) {
            observer.count(Observer.Figure.JOINS_REFUSED, 1);
            if (entry == null) {
                directory
                        .withEui64(join.eui64())
                        .ifPresent(known ->
                                sayOnce(known.tag() + " is refused: its request is stale, or its join key is wrong"));
            }
            return Optional.of(AssociationResponse.refusal(request, AssociationResponse.Verdict.ACCESS_DENIED));
        }
        if (Address.isHead(address)) {
            removeRouter(address);
            routers.put(address, new ManagedRouter(address, layers.endpoint(), link.asn()));
            plan.add(address, proxy);
        }
        vcrs.release(member -> member == entry.address);
        directory.place(entry, address);
        return Optional.of(AssociationResponse.grant(
                request,
                join.eui64(),
                address,
                entry.spec.joinKey(),
                networkKey,
                layers.host().random()));
    }

    /** {@link Address#NONE} if the device may not be what it asks to be. */
    private int addressFor(Directory.Entry entry, int proxy, Message.Join join) {
        AssociationRequest.Role role = join.request().role();
        int ownCluster = Address.of(entry.spec.cluster(), 0);
        if (role == AssociationRequest.Role.ROUTER) {
            ManagedRouter holder = routers.get(ownCluster);
            long holdSlots = HOLD_PERIODS
                    * layers.profile().healthPeriodNs()
                    / link.profile().slotNs();
            boolean free = holder == null || entry.address == ownCluster || holder.heardAsn < link.asn() - holdSlots;
            return entry.spec.routes() && free && proxy != ownCluster ? ownCluster : Address.NONE;
        }
        boolean allowed = role == AssociationRequest.Role.REDUNDANT_HEAD
                ? entry.spec.routes() && proxy == ownCluster
                : role == entry.spec.role();
        return allowed && isMemberOf(proxy, join.address()) ? join.address() : Address.NONE;
    }

    private Message.VcrResult setVcr(int head, Message.SetVcr request) {
        Vcr before = vcrs.put(request.vcr());
        if (plan.carry(head, request.slotGroups(), vcrs.load(head))) {
            return new Message.VcrResult(Status.SUCCESS, head | request.vcr().aggregator(), plan.block(head));
        }
        vcrs.put(before);
        observer.count(Observer.Figure.VCRS_REFUSED, 1);
        sayOnce(directory.nameOf(request.vcr().member()) + " is refused a period of "
                + request.vcr().periodMs()
                + " ms: no slots are left in its cluster or on its way to the gateway; lengthen the periods or the superframe,"
                + " aggregate, or add hop channels");
        return Message.VcrResult.refusal(Status.TRANSACTION_OVERFLOW);
    }

    private void onHealth(ManagedRouter router, Message.Health health, Consumer<Message.Response> reply) {
        int address = router.address();
        Directory.Entry sender = directory.withEui64(health.eui64()).orElse(null);
        if (sender != null && sender.spec.routes() && isMemberOf(address, sender.address)) {
            observer.note(sender.tag() + " has taken over from " + directory.nameOf(address));
            observer.count(Observer.Figure.TAKEOVERS, 1);
            directory.place(sender, address);
            router.doubt();
        }
        if (sender == null || sender.address != address) {
            // A head that was replaced while it still lived shares its address with its successor.
            layers.endpoint().command(address, new Message.Dismiss(health.eui64(), true), _ -> {});
            return;
        }
        reply.accept(Message.Outcome.DONE);
        observer.count(Observer.Figure.HEALTH_REPORTS, 1);
        router.heardAsn = link.asn();
        if (router.channel != 0 && router.channel != health.channel()) {
            observer.note(
                    sender.tag() + " has moved its beacons from channel " + router.channel + " to " + health.channel());
        }
        router.channel = health.channel();
        watchPower(sender, health.power());
        health.members()
                .forEach(member ->
                        directory.at(address | member.member()).ifPresent(entry -> watchPower(entry, member.power())));
        health.neighbors().stream()
                .filter(neighbor -> routers.containsKey(neighbor.address()))
                .forEach(neighbor -> plan.topology().connect(address, neighbor.address(), -neighbor.attenuationDb()));
        if (router.isSettled()) {
            reconsider(address);
        }
    }

    private void watchPower(Directory.Entry entry, int power) {
        boolean low = power > 0 && power <= LOW_POWER;
        if (low && !entry.powerLow) {
            observer.note(entry.tag() + " has " + 10 * power + " % of its battery left");
        }
        entry.powerLow = low;
    }

    private void onPathFailure(int router, int nextHop) {
        observer.note("the path from " + directory.nameOf(router) + " to " + directory.nameOf(nextHop) + " has failed");
        observer.count(Observer.Figure.PATH_FAILURES, 1);
        plan.topology().disconnect(router, nextHop);
        IntStream.of(router, nextHop)
                .filter(routers.tailMap(Address.GATEWAY, false)::containsKey)
                .forEach(this::reconsider);
    }

    private void reconsider(int router) {
        plan.reconsider(
                router,
                parent -> routers.containsKey(parent) && routers.get(parent).isActive(),
                Objects.requireNonNull(routers.get(router))::follows);
    }

    /** A redundant head that has taken over reports its own old address, perhaps before its first health report. */
    private void onLeave(int address) {
        Optional<Directory.Entry> entry = directory.at(address);
        if (Address.isHead(address)) {
            // Its route must last until the answer has reached it.
            Optional.ofNullable(routers.get(address)).ifPresent(this::departing);
        } else {
            vcrs.release(member -> member == address);
            plan.carry(Address.headOf(address), 0, vcrs.load(Address.headOf(address)));
        }
        entry.filter(each -> Address.isHead(address) || !each.spec.routes()).ifPresent(each -> {
            observer.note(each.tag() + " has left the network");
            each.address = Address.NONE;
        });
    }

    private void departing(ManagedRouter router) {
        layers.host()
                .newTimer(() -> {
                    if (router.equals(routers.get(router.address()))) {
                        removeRouter(router.address());
                    }
                })
                .wakeAt(layers.host().nowNs() + layers.endpoint().timeoutNs());
    }

    private void removeRouter(int address) {
        if (routers.remove(address) != null) {
            vcrs.release(member -> Address.headOf(member) == address);
            directory.vacate(held -> Address.headOf(held) == address);
            plan.remove(address);
            changed = true;
        }
    }

    private void updateRouters() {
        changed = false;
        for (ManagedRouter router : routers.values()) {
            if (isReachable(router.address())) {
                router.update(plan, vcrs.aggregation(router.address()), this::updateRouters);
            }
        }
    }

    /** Whether every router on the way has confirmed its route to this one. */
    private boolean isReachable(int address) {
        List<Integer> path = plan.path(address);
        return !path.isEmpty()
                && IntStream.range(1, path.size())
                        .allMatch(hop -> Objects.requireNonNull(routers.get(path.get(hop)))
                                .forwardsTo(address, path.get(hop - 1)));
    }

    private void sayOnce(String line) {
        if (said.add(line)) {
            observer.note(line);
        }
    }
}
