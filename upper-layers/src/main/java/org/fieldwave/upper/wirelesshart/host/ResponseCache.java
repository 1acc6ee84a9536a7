package org.fieldwave.upper.wirelesshart.host;

import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.TreeMap;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;

/** The responses of one device that can answer a host without the air being used (8.2.10, table 10). */
final class ResponseCache {
    /** For each device; table 8 asks for 8 on average. */
    private static final int CAPACITY = 32;

    /** They hold until the device's configuration changes. */
    private static final Set<CommandType> LABELS = EnumSet.of(
            CommandType.READ_UNIQUE_ID,
            CommandType.READ_TAG,
            CommandType.READ_LONG_TAG,
            CommandType.READ_VARIABLE_ASSIGNMENTS);

    /** How long status is trusted, and a burst message whose period is not known yet. */
    private static final long BRIEFLY_NS = Duration.ofSeconds(10).toNanos();
    /** A burst message is current until this many periods have passed without another. */
    private static final int PERIODS = 3;

    private record Entry(Command response, long madeNs, long expiresNs) {}

    private final SequencedMap<Command, Entry> byRequest = new LinkedHashMap<>();
    private final NavigableMap<Integer, Long> burstCounts = new TreeMap<>();

    Optional<Command> find(Command request, long nowNs) {
        return Optional.ofNullable(byRequest.get(request))
                .filter(entry -> nowNs <= entry.expiresNs)
                .map(Entry::response);
    }

    /** Takes note of the response to a request that went to the device. */
    void onResponse(Command request, Command response, long nowNs) {
        if (!response.succeeded()) {
            return;
        }
        if (LABELS.contains(request.type())) {
            put(request, new Entry(response, nowNs, Long.MAX_VALUE));
            return;
        }
        switch (request.type()) {
            case READ_ADDITIONAL_STATUS -> put(request, new Entry(response, nowNs, nowNs + BRIEFLY_NS));
            case WRITE_TAG -> onWritten(CommandType.READ_TAG, response, nowNs);
            case WRITE_LONG_TAG -> onWritten(CommandType.READ_LONG_TAG, response, nowNs);
            case WRITE_RANGE, WRITE_PRIMARY_UNITS, WRITE_VARIABLE, ACKNOWLEDGE_EVENT ->
                byRequest.keySet().removeIf(cached -> !LABELS.contains(cached.type()));
            default -> {}
        }
    }

    private void onWritten(CommandType read, Command echo, long nowNs) {
        put(
                read.request(),
                new Entry(Command.response(read.number(), ResponseCode.SUCCESS, echo.data()), nowNs, Long.MAX_VALUE));
    }

    /** Keeps a burst message or an event, unless it was overtaken by a later one. */
    void onPublished(Command response, long madeNs) {
        if (burstCounts.size() < CAPACITY || burstCounts.containsKey(response.number())) {
            burstCounts.merge(response.number(), 1L, Long::sum);
        }
        Command request = requestFor(response);
        Entry last = byRequest.get(request);
        if (last == null || madeNs >= last.madeNs) {
            long lifeNs = Math.max(BRIEFLY_NS, last == null ? 0 : PERIODS * (madeNs - last.madeNs));
            put(request, new Entry(response, madeNs, madeNs + lifeNs));
        }
    }

    /** The request that a published response answers. */
    private static Command requestFor(Command response) {
        return switch (response.type()) {
            case READ_VARIABLES_WITH_STATUS, READ_VARIABLES ->
                response.values().map(response.type()::request).orElseGet(response.type()::request);
            case ACKNOWLEDGE_EVENT -> Command.request(response.number(), Arrays.copyOf(response.data(), 1));
            default -> Command.request(response.number(), new byte[0]);
        };
    }

    private void put(Command request, Entry entry) {
        byRequest.putLast(request, entry);
        if (byRequest.size() > CAPACITY) {
            byRequest.pollFirstEntry();
        }
    }

    void forgetStatus() {
        byRequest.keySet().removeIf(request -> request.type() == CommandType.READ_ADDITIONAL_STATUS);
    }

    void forgetLabels() {
        byRequest.keySet().removeIf(request -> LABELS.contains(request.type()));
    }

    void clear() {
        byRequest.clear();
        burstCounts.clear();
    }

    /** The entries of command 835. */
    List<Values> burstList() {
        return burstCounts.entrySet().stream()
                .map(count -> Values.of(Field.COMMAND, count.getKey()).set(Field.TOTAL_RECEIVED, count.getValue()))
                .toList();
    }
}
