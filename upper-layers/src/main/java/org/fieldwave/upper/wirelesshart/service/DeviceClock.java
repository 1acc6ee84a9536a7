package org.fieldwave.upper.wirelesshart.service;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.Supplier;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.HartDate;
import org.fieldwave.upper.wirelesshart.command.Values;

/** A device's calendar clock: as a host last set it, or else the network's, or else counting from power-up. */
public final class DeviceClock {
    private static final int NOT_SET = 0x02;
    private static final int INVALID_DATE = 9;
    private static final int READ_ONLY = 0;

    private final Host host;
    private final Supplier<Optional<Instant>> networkUtc;
    private Optional<Instant> setTo = Optional.empty();
    private long setAtNs;

    DeviceClock(Host host, Supplier<Optional<Instant>> networkUtc) {
        this.host = host;
        this.networkUtc = networkUtc;
        setAtNs = host.nowNs();
    }

    /** The date and the time of day. */
    public static Values fieldsOf(Instant instant) {
        return Values.of(Field.DATE, HartDate.of(LocalDate.ofInstant(instant, ZoneOffset.UTC)))
                .set(Field.TIME_OF_DAY, sinceMidnight(instant));
    }

    /** Empty if the date or the time of day is impossible. */
    public static Optional<Instant> instantOf(Values fields) {
        Duration time = fields.get(Field.TIME_OF_DAY);
        return fields.get(Field.DATE)
                .toLocalDate()
                .filter(_ -> time.toDays() == 0)
                .map(date -> date.atStartOfDay().toInstant(ZoneOffset.UTC).plus(time));
    }

    /** As it was that long ago. */
    public Duration timeOfDay(long agoNs) {
        return sinceMidnight(now().minusNanos(agoNs));
    }

    private static Duration sinceMidnight(Instant instant) {
        return Duration.ofNanos(LocalTime.ofInstant(instant, ZoneOffset.UTC).toNanoOfDay());
    }

    private Instant now() {
        long elapsedNs = host.nowNs() - setAtNs;
        return setTo.map(instant -> instant.plusNanos(elapsedNs))
                .or(networkUtc)
                .orElseGet(() -> Instant.EPOCH.plusNanos(elapsedNs));
    }

    void serve(CommandTable table) {
        table.read(CommandType.READ_CLOCK, () -> {
            Values set = fieldsOf(setTo.orElse(Instant.EPOCH));
            return fieldsOf(now())
                    .set(Field.DATE_SET, set.get(Field.DATE))
                    .set(Field.TIME_SET, set.get(Field.TIME_OF_DAY))
                    .set(Field.CLOCK_FLAGS, setTo.or(networkUtc).isPresent() ? 0 : NOT_SET);
        });
        table.on(CommandType.SET_CLOCK_TIME, (request, fields) -> {
            if (fields.get(Field.SET_CLOCK) != READ_ONLY) {
                if (instantOf(fields).isEmpty()) {
                    return request.refuse(INVALID_DATE);
                }
                setTo = instantOf(fields);
                setAtNs = host.nowNs();
            }
            return request.reply(fields.setAll(fieldsOf(now())));
        });
    }
}
