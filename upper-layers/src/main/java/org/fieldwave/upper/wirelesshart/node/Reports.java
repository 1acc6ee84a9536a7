package org.fieldwave.upper.wirelesshart.node;

import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.Neighbour;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.Opened;

/** What a node tells the manager unasked: new neighbours soon, and its health at intervals (9.6.4). */
final class Reports {
    private static final long DEFAULT_HEALTH_PERIOD_NS = 900_000_000_000L;
    private static final long CHECK_PERIOD_NS = 1_000_000_000;
    private static final int LEVELS_PER_REPORT = 24;
    private static final int NEIGHBOURS_PER_REPORT = 6;

    private final Host host;
    private final LinkLayer link;
    private final Predicate<List<Command>> toManager;
    private long healthPeriodNs = DEFAULT_HEALTH_PERIOD_NS;
    private boolean running;
    private long nextHealthNs;
    private long nextNewsNs;
    private int newsReports;
    private int generated;
    private int terminated;
    private long networkMicFailures;
    private LongSupplier missedCounters = () -> 0;

    /** {@code toManager} tells whether the reports are on their way. */
    Reports(Host host, LinkLayer link, Predicate<List<Command>> toManager) {
        this.host = host;
        this.link = link;
        this.toManager = toManager;
        host.every(CHECK_PERIOD_NS, this::sendWhatIsDue);
    }

    static Values describe(Neighbour neighbour) {
        int flags = (neighbour.isTimeSource() ? Codes.NEIGHBOUR_TIME_SOURCE : 0)
                | (neighbour.isLinked() ? 0 : Codes.NEIGHBOUR_NO_LINKS);
        return Values.of(Field.NEIGHBOUR, neighbour.nickname())
                .set(Field.NEIGHBOUR_FLAGS, flags)
                .set(Field.RSL_DBM, neighbour.levelDbm())
                .set(Field.SENT, Math.min(neighbour.sent(), 0xFFFF))
                .set(Field.FAILED, Math.min(neighbour.failed(), 0xFFFF))
                .set(Field.RECEIVED, Math.min(neighbour.received(), 0xFFFF));
    }

    static Command list(CommandType type, List<Neighbour> neighbours) {
        List<Values> entries = neighbours.stream().map(Reports::describe).toList();
        return type.response(CommandTable.page(Values.of(Field.INDEX, 0), entries.size(), entries));
    }

    static Command pathDown(int neighbour) {
        return CommandType.ALARM_PATH_DOWN.response(Values.of(Field.NEIGHBOUR, neighbour));
    }

    void addTo(CommandTable table) {
        table.read(CommandType.REPORT_DEVICE_HEALTH, values -> values.setAll(health()));
        table.readPages(
                CommandType.REPORT_NEIGHBOUR_HEALTH, NEIGHBOURS_PER_REPORT, _ -> described(Neighbour::isLinked));
        table.readPages(CommandType.REPORT_SIGNAL_LEVELS, LEVELS_PER_REPORT, _ -> described(Neighbour::wasHeard));
    }

    long healthPeriodNs() {
        return healthPeriodNs;
    }

    void setHealthPeriodNs(long ns) {
        healthPeriodNs = Math.max(ns, CHECK_PERIOD_NS);
        nextHealthNs = host.nowNs() + host.random().nextLong(healthPeriodNs);
    }

    void start() {
        running = true;
        newsReports = 0;
        nextNewsNs = host.nowNs();
        setHealthPeriodNs(healthPeriodNs);
    }

    void stop() {
        running = false;
    }

    void countMissedBy(LongSupplier count) {
        missedCounters = count;
    }

    void countGenerated() {
        generated++;
    }

    void count(Opened opened) {
        terminated += opened instanceof Opened.Fresh ? 1 : 0;
        networkMicFailures += opened == Opened.Dropped.FORGED ? 1 : 0;
    }

    private void sendWhatIsDue() {
        if (running && host.nowNs() >= nextNewsNs) {
            sendNews();
        }
        if (running && host.nowNs() >= nextHealthNs) {
            nextHealthNs += healthPeriodNs;
            sendHealth();
        }
    }

    private void sendNews() {
        List<Neighbour> news = where(Neighbour::isNews).limit(LEVELS_PER_REPORT).toList();
        long intervalNs = link.settings().discoveryNs;
        if (news.isEmpty()) {
            nextNewsNs = host.nowNs() + intervalNs / 16;
        } else if (toManager.test(List.of(list(CommandType.REPORT_SIGNAL_LEVELS, news)))) {
            news.forEach(Neighbour::markReported);
            // The first neighbours give a second parent, and are urgent. Later ones matter less and less.
            nextNewsNs = host.nowNs() + Math.min(healthPeriodNs, (intervalNs / 4) << Math.min(newsReports++, 8));
        }
    }

    /** Parents come first, in case there are more linked neighbours than fit. */
    private void sendHealth() {
        List<Neighbour> linked = where(Neighbour::isLinked)
                .sorted(Comparator.comparing(each -> !each.isTimeSource()))
                .limit(NEIGHBOURS_PER_REPORT)
                .toList();
        Command health = CommandType.REPORT_DEVICE_HEALTH.response(health());
        if (toManager.test(List.of(health, list(CommandType.REPORT_NEIGHBOUR_HEALTH, linked)))) {
            linked.forEach(Neighbour::resetCounts);
        }
    }

    /** The counts run on and wrap, so that a lost report loses nothing. */
    private Values health() {
        return Values.of(Field.GENERATED, generated & 0xFFFF)
                .set(Field.TERMINATED, terminated & 0xFFFF)
                .set(Field.LINK_MIC_FAILURES, (int) (link.micFailures() & 0xFF))
                .set(Field.NETWORK_MIC_FAILURES, (int) (networkMicFailures & 0xFF))
                .set(Field.POWER_STATUS, 0)
                .set(Field.CRC_ERRORS, (int) (link.engine().counters().badChecks() & 0xFF))
                .set(Field.MISSED_COUNTERS, (int) (missedCounters.getAsLong() & 0xFF));
    }

    private Stream<Neighbour> where(Predicate<Neighbour> which) {
        return link.neighbours().all().stream().filter(which);
    }

    private List<Values> described(Predicate<Neighbour> which) {
        return where(which).map(Reports::describe).toList();
    }
}
