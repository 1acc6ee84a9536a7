package org.fieldwave.upper.wirelesshart.manager;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Codes;

/** Keeps the graph good and the schedule in step with it. New links are made before old ones are broken. */
final class Planner {
    private static final int PARENTS = 2;

    /** Leaves room in a source route for a repair that makes paths longer. */
    private static final int DEEPEST_ROUTER_HOPS = 5;

    /** With two links for each child, this many slots for each keep a parent's management to a fifth of its time. */
    private static final int SLOTS_PER_CHILD = 10;
    /** Where the management period is too short for this many, their links are slowed. */
    private static final int LEAST_CHILD_LIMIT = 16;
    /** Old links outlive their replacement by this many management periods, for the packets that are still on them. */
    private static final int GRACE_PERIODS = 8;

    private final Host host;
    private final Mesh mesh;
    private final Scheduler scheduler;
    private final NetworkState.Policy policy;
    private final ManagerConfig config;
    private final Consumer<Member> onDropped;
    private boolean reviewDue;

    /** {@code onDropped} is told of each member that has just been marked gone. */
    Planner(Host host, Mesh mesh, NetworkState.Policy policy, ManagerConfig config, Consumer<Member> onDropped) {
        this.host = host;
        this.mesh = mesh;
        this.policy = policy;
        this.config = config;
        this.onDropped = onDropped;
        scheduler = new Scheduler(mesh, policy, config.managementSlots(), host.random());
    }

    /** Whether a device may join through this member. It may go over its limit until others are found to take over. */
    boolean acceptsJoins(Member proxy) {
        return proxy.isOperational() && !proxy.route.isEmpty() && childCount(proxy) < 2 * mostChildren();
    }

    boolean attach(Member device, Member proxy) {
        boolean booked = scheduler.bookEdge(device, proxy);
        if (booked) {
            mesh.graph.setParents(device.nickname, List.of(proxy.nickname));
        }
        return booked;
    }

    void onOperational(Member member) {
        updateJoinLinks(member);
        onNews(member);
    }

    /** The member's neighbours have changed. One that lacks a second parent cannot wait for the next review. */
    void onNews(Member member) {
        reviewDue = true;
        mesh.unsaved.add(member);
        if (mesh.graph.parents(member.nickname).size() < PARENTS) {
            chooseParents(member);
        }
    }

    void reviewSoon() {
        reviewDue = true;
    }

    /** Has every service booked anew, under rules that have changed. */
    void rebookSoon() {
        mesh.present().forEach(member -> member.services.values().forEach(service -> service.paths = List.of()));
        reviewDue = true;
    }

    /** Looks for better parents, for every member that is not still in the middle of a change. */
    void review() {
        if (!reviewDue) {
            return;
        }
        reviewDue = false;
        for (Member member : mesh.present()) {
            if (member.bookings.stream().anyMatch(booking -> booking.retired)) {
                reviewDue = true;
            } else {
                chooseParents(member);
                follow(member);
            }
        }
    }

    /** Returns the reason if the service must be refused. Any earlier one of its id then stays. */
    Optional<String> addService(Member device, Service service) {
        Optional<String> refusal = scheduler.bookService(device, service, scheduler.pathsFor(device, service));
        if (refusal.isEmpty()) {
            device.services.put(service.id, service);
        }
        return refusal;
    }

    void removeService(Member device, int id) {
        Optional.ofNullable(device.services.remove(id)).ifPresent(service -> {
            device.held.remove(service.entry());
            scheduler.bookService(device, service, List.of());
        });
    }

    /** Gives up the path between two members, if it is in use, and tells whether it was. */
    boolean cut(Member one, Member other) {
        Member child = mesh.graph.parents(one.nickname).contains(other.nickname) ? one : other;
        int parent = child.equals(one) ? other.nickname : one.nickname;
        if (!mesh.graph.parents(child.nickname).contains(parent)) {
            return false;
        }
        mesh.topology.disconnect(one.nickname, other.nickname);
        mesh.unsaved.addAll(List.of(one, other));
        mesh.graph.setParents(
                child.nickname,
                mesh.graph.parents(child.nickname).stream()
                        .filter(each -> each != parent)
                        .toList());
        discardAll(mesh.bookingsAt(child.nickname).stream().filter(booking -> booking.cell.involves(parent)));
        repair(child);
        return true;
    }

    /** Takes a member out, and those that it leaves cut off. Once their links are gone, any that live will join again. */
    void drop(Member member) {
        if (!member.isPresent()) {
            return;
        }
        Set<Member> children = new LinkedHashSet<>();
        mesh.bookingsAt(member.nickname).stream()
                .filter(booking -> booking.purpose.isEdge() && booking.owner != member.nickname)
                .forEach(booking -> children.add(mesh.get(booking.owner)));
        member.phase = Member.Phase.GONE;
        member.keys = null;
        member.held.clear();
        member.pending = List.of();
        member.errands.clear();
        member.afterErrands.clear();
        member.services.clear();
        member.maintained = false;
        member.route = List.of();
        discardAll(Stream.concat(member.bookings.stream(), mesh.bookingsAt(member.nickname).stream()));
        mesh.graph.remove(member.nickname);
        mesh.topology.remove(member.nickname);
        onDropped.accept(member);
        children.forEach(this::repair);
    }

    /** Lets go of a member's retired cells, once all its other links have been in place for a while. */
    void releaseRetired(Member member) {
        if (member.bookings.stream().noneMatch(booking -> booking.retired)
                || !member.bookings.stream().allMatch(booking -> booking.retired || mesh.isInPlace(booking))) {
            member.unsettledNs = host.nowNs();
        } else if (host.nowNs() - member.unsettledNs > GRACE_PERIODS * config.managementNs()) {
            member.bookings.stream().filter(booking -> booking.retired).toList().forEach(mesh::discard);
        }
    }

    /** The largest share of its slots that any member has links in. */
    double busiestShare() {
        return mesh.present().stream()
                .mapToDouble(each -> scheduler.share(each.nickname))
                .max()
                .orElse(0);
    }

    private void discardAll(Stream<Booking> bookings) {
        for (Booking booking : bookings.distinct().toList()) {
            mesh.discard(booking);
            Optional.ofNullable(mesh.get(booking.owner).services.get(booking.serviceId))
                    .filter(_ -> !booking.retired)
                    .ifPresent(service -> service.paths = List.of());
        }
        reviewDue = true;
    }

    private void repair(Member child) {
        if (child.isPresent() && mesh.workingParents(child).isEmpty()) {
            drop(child);
        } else if (child.isPresent()) {
            chooseParents(child);
            followAll(child);
        }
    }

    private void chooseParents(Member member) {
        if (member.accessPoint || !member.isOperational()) {
            return;
        }
        List<Integer> former = mesh.graph.parents(member.nickname);
        List<Integer> chosen = new ArrayList<>();
        for (int parent : bestParents(member, former)) {
            if (scheduler.bookEdge(member, mesh.get(parent))) {
                chosen.add(parent);
            }
        }
        if (!chosen.isEmpty() && !chosen.equals(former)) {
            member.edges().forEach(edge -> edge.retired = !chosen.contains(edge.parent()));
            mesh.graph.setParents(member.nickname, chosen);
            mesh.routesStale = true;
            mesh.changed(member);
            reviewDue = true;
            followAll(member);
        }
    }

    /** With a line-powered backbone, a device on a battery is a parent only where there is no other. */
    private List<Integer> bestParents(Member member, List<Integer> former) {
        IntPredicate fit = each -> mayParent(mesh.get(each), former.contains(each));
        List<Integer> linePowered = policy.wants(Codes.NETWORK_LINE_POWERED_BACKBONE)
                ? mesh.graph.bestParents(
                        member.nickname,
                        PARENTS,
                        fit.and(each -> mesh.get(each).powerSource.orElse(Codes.POWER_LINE) == Codes.POWER_LINE))
                : List.of();
        return linePowered.isEmpty() ? mesh.graph.bestParents(member.nickname, PARENTS, fit) : linePowered;
    }

    private boolean mayParent(Member candidate, boolean isAlready) {
        if (!candidate.isOperational() || !candidate.mayRoute() || mesh.hops(candidate) > DEEPEST_ROUTER_HOPS) {
            return false;
        }
        return isAlready
                ? childCount(candidate) <= mostChildren()
                : childCount(candidate) < mostChildren()
                        && !candidate.suspect
                        && !candidate.route.isEmpty()
                        && candidate.edges().noneMatch(edge -> edge.retired)
                        && scheduler.hasRoomForLinks(candidate.nickname, 2);
    }

    private void followAll(Member member) {
        follow(member);
        mesh.graph.descendants(member.nickname).forEach(each -> follow(mesh.get(each)));
    }

    /** Brings a member's join links and services into line with its place in the graph. */
    private void follow(Member member) {
        updateJoinLinks(member);
        for (Service service : member.services.values()) {
            List<List<Integer>> paths = scheduler.pathsFor(member, service);
            if (!paths.isEmpty() && !paths.equals(service.paths)) {
                // Cells that are about to be released may make room by the next review.
                reviewDue |= scheduler.bookService(member, service, paths).isPresent();
            }
        }
    }

    private void updateJoinLinks(Member member) {
        List<Booking> links = member.bookings.stream()
                .filter(each -> each.purpose == Booking.Purpose.JOINING)
                .toList();
        if (!member.isOperational() || !member.mayRoute() || mesh.hops(member) > DEEPEST_ROUTER_HOPS) {
            links.forEach(mesh::discard);
        } else if (links.isEmpty()) {
            scheduler.bookJoining(member);
        } else {
            // Its join priority follows its depth.
            mesh.stale.add(member);
        }
    }

    private int childCount(Member member) {
        return mesh.graph.children(member.nickname).size();
    }

    private int mostChildren() {
        return Math.max(LEAST_CHILD_LIMIT, config.managementSlots() / SLOTS_PER_CHILD);
    }
}
