package org.fieldwave.cli.sweep;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.dsp.InputException;

/** The signal-to-noise ratios of a sweep in dB, in rising order: {@code 7.5}, {@code 6,7,8} or {@code 5:9:0.5}. */
record Ratios(List<Double> db) {
    private static final double LIMIT_DB = 200;
    private static final int MAX_POINTS = 1000;
    private static final double DEFAULT_STEP_DB = 0.5;

    static final class Converter extends Converters.Parsing<Ratios> {
        Converter() {
            super(Ratios::parse);
        }
    }

    static Ratios parse(String text) {
        return new Ratios(Stream.of(text.split(",", -1))
                .flatMap(Ratios::expand)
                .distinct()
                .sorted()
                .toList());
    }

    static Ratios range(double fromDb, double toDb, double stepDb) {
        if (!(stepDb > 0) || toDb < fromDb || (toDb - fromDb) / stepDb > MAX_POINTS) {
            throw new InputException("a range is FROM:TO:STEP, rising, with at most " + MAX_POINTS + " points");
        }
        return new Ratios(IntStream.rangeClosed(0, (int) ((toDb - fromDb) / stepDb + 1e-9))
                .mapToObj(n -> Math.rint(1e6 * (fromDb + n * stepDb)) / 1e6)
                .toList());
    }

    private static Stream<Double> expand(String part) {
        List<Double> numbers = Stream.of(part.split(":", 3)).map(Ratios::number).toList();
        double stepDb = numbers.size() == 3 ? numbers.getLast() : DEFAULT_STEP_DB;
        return range(numbers.getFirst(), numbers.get(Math.min(1, numbers.size() - 1)), stepDb).db().stream();
    }

    private static double number(String word) {
        String digits = word.toLowerCase(Locale.ROOT).replace("db", "").strip();
        if (!digits.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)") || Math.abs(Double.parseDouble(digits)) > LIMIT_DB) {
            throw new InputException("'" + word + "' is not a ratio within ±200 dB; write 7.5, 6,7,8 or 5:9:0.5");
        }
        return Double.parseDouble(digits);
    }
}
