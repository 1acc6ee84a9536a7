package org.fieldwave.upper.isa100.node;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.session.Session;

/** Tells the manager whom a node hears, and whom it has lost. News goes soon at first, and then ever more slowly. */
final class Reporter {
    private static final int FIRST_GAP_CYCLES = 8;

    private final NodeContext context;
    private final DataLink link;
    private final Session manager;
    private final Runnable onCutOff;
    private final Timer timer;
    private final Set<Integer> reportedLost = new HashSet<>();
    private long gapNs;
    private long reportedNs;

    Reporter(NodeContext context, DataLink link, Session manager, Runnable onCutOff) {
        this.context = context;
        this.link = link;
        this.manager = manager;
        this.onCutOff = onCutOff;
        timer = context.host().newTimer(this::onDue);
        hurry();
    }

    Values.CandidateList candidates() {
        reportedNs = context.host().nowNs();
        return new Values.CandidateList(link.candidates().report());
    }

    Apdu discoveryAlert() {
        return Item.DISCOVERY_ALERT.alert(link.taiNs(), candidates());
    }

    /** Empties the candidate table, which advertisements then fill again. */
    void flush() {
        link.candidates().flush();
        hurry();
    }

    void onNeighborLost(int address) {
        if (reportedLost.add(address)) {
            send(
                    List.of(Item.CONNECTIVITY_ALERT.alert(link.taiNs(), new Values.LostNeighbor(address))),
                    _ -> reportedLost.remove(address));
        }
    }

    /** A manager that never answers is out of reach, or has forgotten this node. */
    void send(List<Apdu> messages, Consumer<List<Apdu>> onAnswered) {
        manager.request(messages, reply -> reply.ifPresentOrElse(onAnswered, onCutOff));
    }

    void stop() {
        timer.cancel();
    }

    private void hurry() {
        reportedNs = context.host().nowNs();
        gapNs = Math.min(FIRST_GAP_CYCLES * link.tables().cycleNs(), context.reportPeriodNs());
        timer.wakeAt(reportedNs + gapNs);
    }

    private void onDue() {
        long nowNs = context.host().nowNs();
        gapNs = Math.min(2 * gapNs, context.reportPeriodNs());
        timer.wakeAt(nowNs + gapNs);
        if (manager.backlog() == 0 && (link.candidates().hasNews() || nowNs - reportedNs >= context.reportPeriodNs())) {
            send(List.of(discoveryAlert()), _ -> {});
        }
    }
}
