package org.fieldwave.upper.isa100.manager;

import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;

/**
 * Plans graphs and slots from what members report, and writes to each whatever it holds that differs from the plan. It
 * also looks after those that fall silent.
 */
final class Configurator {
    private static final long PLAN_PERIOD_NS = Tai.QUARTER_NS;
    private static final int SILENT_REPORTS = 3;

    private final Host host;
    private final SubnetPlan subnet;
    private final Mesh mesh;
    private final ProcessGateway gateway;
    private final Counts<Event> counters;
    private final Consumer<String> notes;
    private final Consumer<Member> onGone;
    private final Scheduler scheduler;
    private boolean meshChanged;
    private boolean rowsChanged;

    Configurator(
            Host host,
            SubnetPlan subnet,
            Mesh mesh,
            ProcessGateway gateway,
            Counts<Event> counters,
            Consumer<String> notes,
            Consumer<Member> onGone) {
        this.host = host;
        this.subnet = subnet;
        this.mesh = mesh;
        this.gateway = gateway;
        this.counters = counters;
        this.notes = notes;
        this.onGone = onGone;
        scheduler = new Scheduler(subnet, mesh, host.random());
        host.every(PLAN_PERIOD_NS, this::plan);
        host.every(subnet.cycleNs(), () -> mesh.members().forEach(this::watch));
    }

    void onMeshChanged() {
        meshChanged = true;
    }

    void onCandidates(Member member, Values.CandidateList list) {
        counters.add(Event.CANDIDATE_REPORTS);
        meshChanged |= mesh.onCandidates(member, list.candidates());
    }

    /** The lost node may be dead, or only out of earshot. The flush finds out, and clears its own memory of the path. */
    void onNeighborLost(Member reporter, Member lost) {
        mesh.onPathLost(reporter, lost);
        lost.lostBy.add(reporter.address());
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
        gateway.add(member, row.toKey(), () -> {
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
            onGone.accept(member);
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
                meshChanged |= member.isSuspect();
                rowsChanged = true;
                member.lostBy.clear();
                onAnswered.accept(reply.get());
            } else if (member.session.silenceNs() < host.nowNs() - askedNs) {
                ask(member, requests, onAnswered);
            } else {
                notes.accept(member.tag + " does not answer, and is taken off the network");
                onGone.accept(member);
            }
        });
    }
}
