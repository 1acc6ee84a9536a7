package org.fieldwave.mac.autbus.manager;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;

/** Asks nodes how they are (8.3.1.2.3), and hands each report to those who wait for it. */
final class Queries {
    private final Limits limits;
    private final Retrier retrier;
    private final Announcer announcer;
    private final Consumer<String> log;
    private final Map<Integer, List<Consumer<NodeReport>>> awaited = new HashMap<>();

    Queries(Limits limits, Retrier retrier, Announcer announcer, Consumer<String> log) {
        this.limits = limits;
        this.retrier = retrier;
        this.announcer = announcer;
        this.log = log;
    }

    void ask(int node, Consumer<Outcome<NodeReport>> confirm) {
        Retrier.Attempts attempts =
                command(node, Command.DIAGNOSIS_REQUEST, () -> confirm.accept(Outcome.failed(LinkStatus.DLMS_FAILED)));
        awaited.computeIfAbsent(node, _ -> new ArrayList<>()).add(report -> {
            if (attempts.finish()) {
                confirm.accept(Outcome.of(LinkStatus.DLMS_SUCCESS, report));
            }
        });
    }

    /** Sends a status query until the attempts are finished or used up. */
    Retrier.Attempts command(int node, Command command, Runnable giveUp) {
        return retrier.start(
                1 + (int) limits.get(Limit.REQUEST_RETRIES), _ -> announcer.sayQuery(node, command), giveUp);
    }

    void onReport(int sender, Dlpdu dlpdu) {
        NodeReport report = NodeReport.read(dlpdu);
        if (dlpdu.get(Field.COMMAND) == Command.ABNORMAL_HEARTBEAT.code()) {
            log.accept("node " + sender + " reports " + report.warnings() + " alarms; its latest error has code "
                    + report.errorCode());
        }
        Optional.ofNullable(awaited.remove(sender)).orElse(List.of()).forEach(each -> each.accept(report));
    }
}
