package org.fieldwave.upper.wirelesshart.node;

import java.util.List;
import java.util.function.Predicate;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.Forwarder;

/** What a device and an access point have in common: a link layer, forwarding, reports, and the commands for these. */
final class Router {
    private static final long NS_PER_MS = 1_000_000;
    private static final long DEFAULT_BROADCAST_REPLY_NS = 60_000_000_000L;

    final LinkLayer link;
    final Forwarder forwarder;
    final Reports reports;
    final ScheduleCommands schedule;
    final CommandTable commands = new CommandTable();
    private long broadcastReplyNs = DEFAULT_BROADCAST_REPLY_NS;

    Router(Host host, LinkLayer link, int maxLinks, Predicate<List<Command>> toManager) {
        this.link = link;
        forwarder = new Forwarder(link);
        reports = new Reports(host, link, toManager);
        schedule = new ScheduleCommands(host, link, maxLinks);
        schedule.addTo(commands);
        new LinkCommands(link).addTo(commands);
        reports.addTo(commands);
        commands.write(
                CommandType.WRITE_TIMER,
                CommandTable.Access.MANAGER,
                values -> setTimer(values.get(Field.TIMER), values.get(Field.INTERVAL_MS) * NS_PER_MS));
        commands.read(
                CommandType.READ_TIMER,
                values -> values.set(Field.INTERVAL_MS, timerNs(values.get(Field.TIMER)) / NS_PER_MS));
    }

    long timerNs(Codes.Timer timer) {
        return switch (timer) {
            case DISCOVERY -> link.settings().discoveryNs;
            case ADVERTISE -> link.settings().advertiseNs;
            case KEEP_ALIVE -> link.settings().keepAliveNs;
            case PATH_FAILURE -> link.settings().pathFailureNs;
            case HEALTH_REPORT -> reports.healthPeriodNs();
            case BROADCAST_REPLY -> broadcastReplyNs;
            case MAXIMUM_PACKET_AGE -> forwarder.maxAgeNs();
        };
    }

    private void setTimer(Codes.Timer timer, long ns) {
        switch (timer) {
            case DISCOVERY -> link.settings().discoveryNs = ns;
            case ADVERTISE -> link.settings().advertiseNs = ns;
            case KEEP_ALIVE -> link.settings().keepAliveNs = ns;
            case PATH_FAILURE -> link.settings().pathFailureNs = ns;
            case HEALTH_REPORT -> reports.setHealthPeriodNs(ns);
            case BROADCAST_REPLY -> broadcastReplyNs = ns;
            case MAXIMUM_PACKET_AGE -> forwarder.setMaxAgeNs(ns);
        }
    }
}
