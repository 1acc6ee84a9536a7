package org.fieldwave.upper.wirelesshart.command;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Locale;
import java.util.Optional;

/** A date as HART sends it. Devices send impossible ones, such as all zeros, so it is not a {@link LocalDate}. */
public record HartDate(int day, int month, int year) {
    static final int FIRST_YEAR = 1900;

    public static HartDate of(LocalDate date) {
        return new HartDate(date.getDayOfMonth(), date.getMonthValue(), date.getYear());
    }

    /** Empty if there is no such day. */
    public Optional<LocalDate> toLocalDate() {
        boolean exists = month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day);
        return exists ? Optional.of(LocalDate.of(year, month, day)) : Optional.empty();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%04d-%02d-%02d", year, month, day);
    }
}
