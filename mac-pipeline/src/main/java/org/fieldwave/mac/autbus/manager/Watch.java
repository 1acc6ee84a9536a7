package org.fieldwave.mac.autbus.manager;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.mac.wire.Octets;

/**
 * Notices nodes that fall silent (8.3.1.2.3), queries them, and gives them up. A cut cable takes many at once, so losses
 * and returns are reported together, with the delay that tells where to look.
 */
final class Watch {
    /** Losses of one cause lie no further apart than this. */
    private static final int QUIET_CYCLES = 4;

    private static final int MAX_REMEMBERED_REFUSALS = 1024;

    private final BusConfig config;
    private final Limits limits;
    private final Roster roster;
    private final Announcer announcer;
    private final Consumer<String> log;
    private final Consumer<Roster.Entry> giveUp;
    private final List<Roster.Entry> lost = new ArrayList<>();
    private final Set<Long> refused = new HashSet<>();
    private int returned;
    private long frame;
    private long reportFrame;

    Watch(
            BusConfig config,
            Limits limits,
            Roster roster,
            Announcer announcer,
            Consumer<String> log,
            Consumer<Roster.Entry> giveUp) {
        this.config = config;
        this.limits = limits;
        this.roster = roster;
        this.announcer = announcer;
        this.log = log;
        this.giveUp = giveUp;
    }

    void onFrame(long next) {
        frame = next;
        long silence = limits.get(Limit.HEARTBEAT_TIMEOUT_FRAMES);
        long discovery = limits.frames(Limit.DISCOVERY_TIMEOUT_US, config.transmitMode());
        for (int id = 1; silence > 0 && id < roster.nodes().size(); id++) {
            Roster.Entry node = roster.nodes().get(id);
            if (!node.online || frame - node.heardFrame <= silence) {
                continue;
            }
            if (discovery > 0 && frame - node.heardFrame > silence + discovery) {
                lost.add(node);
                postponeReport();
                giveUp.accept(node);
            } else if (frame - node.queriedFrame > (long) QUIET_CYCLES * config.cycleFrames()) {
                node.queriedFrame = frame;
                announcer.sayQuery(id, Command.STATUS_REQUEST);
            }
        }
        if (frame >= reportFrame) {
            report();
        }
    }

    void onReturned() {
        returned++;
        postponeReport();
    }

    void onRefused(long mac, String reason) {
        if (refused.size() < MAX_REMEMBERED_REFUSALS && refused.add(mac)) {
            log.accept("refused the node with MAC address " + Octets.hex(mac, 6) + ": " + reason);
        }
    }

    private void postponeReport() {
        reportFrame = frame + (long) QUIET_CYCLES * config.cycleFrames();
    }

    private void report() {
        if (!lost.isEmpty()) {
            Roster.Entry nearest = Collections.min(lost, Comparator.comparingDouble(node -> node.averageDelayNs));
            String where = "node " + nearest.id + ", " + Math.round(nearest.averageDelayNs) + " ns down the cable";
            log.accept(
                    lost.size() == 1
                            ? "lost connection to " + where + ": it is off, or the cable is cut"
                            : "lost connection to " + lost.size() + " nodes: the cable may be cut before " + where);
            lost.clear();
        }
        if (returned > 0) {
            log.accept(returned == 1 ? "1 node is back" : returned + " nodes are back");
            returned = 0;
        }
    }
}
