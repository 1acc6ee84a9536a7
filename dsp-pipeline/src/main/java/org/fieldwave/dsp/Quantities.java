package org.fieldwave.dsp;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Frequencies, counts and durations as people write them, the same in every locale. */
public final class Quantities {
    private static final String NUMBER = "([-+]?(?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:e[-+]?\\d{1,2})?)\\s*";
    private static final Pattern FREQUENCY = Pattern.compile(NUMBER + "([kmg]?)(?:hz|sps|s/s)?");
    private static final Pattern COUNT = Pattern.compile(NUMBER + "([kmgt]?)");
    private static final Pattern DURATION = Pattern.compile(NUMBER + "(ns|us|µs|μs|ms|s|sec|m|min|h|d|)");

    private Quantities() {}

    /** Reads a frequency or sample rate: {@code 4M}, {@code 2.425G}, {@code 2425MHz}, {@code 4e6}, {@code 4Msps}. */
    public static double parseHz(String text) {
        return scaled(match(FREQUENCY, text, "a frequency or rate; write it like 4M, 2.425G, 2425MHz or 4e6"))
                .doubleValue();
    }

    /** Reads a whole number that is not negative: {@code 4096}, {@code 1.5M}, {@code 1e9}. */
    public static long parseCount(String text) {
        String expected = "a whole number of 0 or more; write it like 4096, 1.5M or 1e9";
        return notNegative(scaled(match(COUNT, text, expected)), text, expected);
    }

    /** Reads {@code 500ms}, {@code 10s}, {@code 30m} or {@code 9h}. A bare number is in seconds. */
    public static Duration parseDuration(String text) {
        String expected = "a duration; write it like 500ms, 10s, 30m or 9h";
        Matcher parts = match(DURATION, text, expected);
        long unitNs =
                switch (parts.group(2)) {
                    case "ns" -> 1;
                    case "us", "µs", "μs" -> 1_000;
                    case "ms" -> 1_000_000;
                    case "m", "min" -> 60_000_000_000L;
                    case "h" -> 3_600_000_000_000L;
                    case "d" -> 86_400_000_000_000L;
                    default -> 1_000_000_000;
                };
        BigDecimal ns = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unitNs));
        return Duration.ofNanos(notNegative(ns.setScale(0, RoundingMode.HALF_UP), text, expected));
    }

    /** Writes a value with a prefix, in up to seven digits: {@code 2.425 GHz}, {@code 4 Msps}. */
    public static String format(double value, String unit) {
        return withPrefix(value, unit, 7);
    }

    /** Writes a size in three digits: {@code 1.25 GB}. */
    public static String formatBytes(double bytes) {
        return withPrefix(bytes, "B", 3);
    }

    /** Writes a time in three digits: {@code 1.5 ms}, {@code 42 s}, {@code 2.5 h}. */
    public static String formatSeconds(double seconds) {
        if (seconds >= 7200) {
            return rounded(seconds / 3600, 3) + " h";
        }
        if (seconds >= 600) {
            return rounded(seconds / 60, 3) + " min";
        }
        return seconds >= 0.9995 ? rounded(seconds, 3) + " s" : rounded(seconds * 1e3, 3) + " ms";
    }

    private static String withPrefix(double value, String unit, int digits) {
        String[] prefixes = {"", "k", "M", "G", "T"};
        int step = Math.clamp((long) Math.floor(Math.log10(Math.abs(value)) / 3), 0, prefixes.length - 1);
        return rounded(value / Math.pow(1000, step), digits) + " " + prefixes[step] + unit;
    }

    private static String rounded(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(value);
    }

    private static Matcher match(Pattern pattern, String text, String expected) {
        Matcher parts = pattern.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw refusal(text, expected);
        }
        return parts;
    }

    private static BigDecimal scaled(Matcher parts) {
        String prefix = parts.group(2);
        int exponent = prefix.isEmpty() ? 0 : 3 * ("kmgt".indexOf(prefix) + 1);
        return new BigDecimal(parts.group(1)).scaleByPowerOfTen(exponent);
    }

    private static long notNegative(BigDecimal value, String text, String expected) {
        boolean whole = value.stripTrailingZeros().scale() <= 0;
        if (!whole || value.signum() < 0 || value.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw refusal(text, expected);
        }
        return value.longValue();
    }

    private static InputException refusal(String text, String expected) {
        return new InputException("'" + text + "' is not " + expected);
    }
}
