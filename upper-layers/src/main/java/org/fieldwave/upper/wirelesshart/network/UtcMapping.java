package org.fieldwave.upper.wirelesshart.network;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.HartDate;
import org.fieldwave.upper.wirelesshart.command.Values;

/** The time of ASN 0, as commands 793 and 794 carry it. */
public final class UtcMapping {
    private UtcMapping() {}

    public static Values of(Instant time) {
        return Values.of(Field.DATE, HartDate.of(LocalDate.ofInstant(time, ZoneOffset.UTC)))
                .set(
                        Field.TIME_OF_DAY,
                        Duration.ofNanos(
                                LocalTime.ofInstant(time, ZoneOffset.UTC).toNanoOfDay()));
    }

    /** Empty if there is no such date. */
    public static Optional<Instant> read(Values values) {
        return values.get(Field.DATE)
                .toLocalDate()
                .map(date -> date.atStartOfDay().toInstant(ZoneOffset.UTC).plus(values.get(Field.TIME_OF_DAY)));
    }
}
