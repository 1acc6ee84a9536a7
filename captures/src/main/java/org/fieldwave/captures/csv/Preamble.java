package org.fieldwave.captures.csv;

import static java.util.regex.Pattern.CASE_INSENSITIVE;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.captures.iq.FileName;
import org.jspecify.annotations.Nullable;

/** What the lines above the numbers say: the rate, and each column's name and unit. */
final class Preamble {
    private static final int MAX_SEARCHED_CHARS = 500;
    private static final int SEARCHED_HEADING_LINES = 4;
    private static final String GAP = "(?:\\s*[(\\[]([^)\\]]*)[)\\]])?[\\s\"':=,;|]+(?:CH\\d:)?";
    private static final String VALUE = "(?<value>" + Dialect.NUMBER + ")[\\s\",;]*(\\S*)";
    private static final Pattern RATE =
            Pattern.compile("(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|\\bfs)" + GAP + VALUE, CASE_INSENSITIVE);
    private static final Pattern INTERVAL = Pattern.compile(
            "(?:(?:sampl(?:e|ing)|time)[ _]?(?:interval|period|step)|increment|\\b[xt]_?inc|delta[ _]?[tx]|\\bdt)" + GAP
                    + VALUE,
            CASE_INSENSITIVE);
    private static final Pattern GROUPED_DIGITS = Pattern.compile("\\b\\d{1,3}(?:[,.' ]\\d{3}){2,4}\\b");
    private static final Pattern RATE_UNIT = Pattern.compile("^([kmg])(hz|sa?/s|sps|sa|\\b)", CASE_INSENSITIVE);
    private static final Pattern QUANTITY = Pattern.compile(Dialect.NUMBER + " ?\\p{L}{0,3}");
    private static final Pattern TIME_UNIT = unit("s|secs?|seconds?");
    private static final Pattern VOLT_UNIT = unit("v|volts?");

    private final List<String> lines;
    private final Dialect dialect;

    /** The last lines with a cell for each column: names, then perhaps units. */
    private final List<List<String>> headings;

    /** The first {@code firstRow} of the lines are above the numbers. */
    Preamble(List<String> lines, int firstRow, Dialect dialect) {
        this.lines = dialect.firstColumn() > 0 ? lines : lines.subList(0, firstRow);
        this.dialect = dialect;
        headings = lines.subList(0, firstRow).reversed().stream()
                .map(this::columnsOf)
                .filter(cells -> !cells.isEmpty())
                .limit(SEARCHED_HEADING_LINES)
                .dropWhile(Preamble::holdsValue)
                .takeWhile(cells -> cells.size() == dialect.columns() && !holdsValue(cells))
                .limit(2)
                .toList()
                .reversed();
    }

    /** Empty if the file names no columns. */
    String nameOf(int column) {
        if (headings.isEmpty()) {
            return "";
        }
        String last = headings.getLast().getLast().replaceAll("[()\\[\\]]", "");
        return (VOLT_UNIT.matcher(last).matches() ? headings.getFirst() : headings.getLast()).get(column);
    }

    /** The seconds in the column's unit, if it states a unit of time. */
    OptionalDouble secondsPerUnit(int column) {
        return scaleOf(TIME_UNIT, headingOf(column));
    }

    double voltsPerUnit(int column) {
        return scaleOf(VOLT_UNIT, headingOf(column)).orElse(1);
    }

    OptionalDouble rateHz() {
        // Rigol puts "Increment" in the row of names, and its value in the row of units.
        for (int n = 0; n + 1 < lines.size(); n++) {
            int column = Dialect.split(lines.get(n).toLowerCase(Locale.ROOT), dialect.separator())
                    .indexOf("increment");
            List<String> below = dialect.cells(lines.get(n + 1));
            if (column > 0 && column < below.size() && Dialect.numberOf(below.get(column)) > 0) {
                return FileName.positive(1 / Dialect.numberOf(below.get(column)));
            }
        }
        // The interval comes first: a scope that thins its export still states the rate at which it sampled.
        Matcher interval = find(INTERVAL);
        if (interval != null) {
            double seconds = scaleOf(TIME_UNIT, unitOf(interval)).orElse(1);
            return FileName.positive(1 / (seconds * FileName.scaled(interval.group("value"), "")));
        }
        Matcher rate = find(RATE);
        if (rate == null) {
            return OptionalDouble.empty();
        }
        Matcher unit = RATE_UNIT.matcher(unitOf(rate));
        return FileName.positive(FileName.scaled(rate.group("value"), unit.find() ? unit.group(1) : ""));
    }

    private @Nullable Matcher find(Pattern setting) {
        for (String line : lines) {
            // Where commas separate cells, one after a number is not its decimal comma.
            String text = dialect.separator() == ',' ? String.join(" ", dialect.cells(line)) : line;
            text = GROUPED_DIGITS
                    .matcher(text)
                    .replaceAll(number -> number.group().replaceAll("\\D", ""));
            Matcher matcher = setting.matcher(text.substring(0, Math.min(text.length(), MAX_SEARCHED_CHARS)));
            if (matcher.find()) {
                return matcher;
            }
        }
        return null;
    }

    private static String unitOf(Matcher setting) {
        return setting.group(1) == null ? setting.group(3) : setting.group(1);
    }

    private String headingOf(int column) {
        return String.join(" ", headings.stream().map(row -> row.get(column)).toList());
    }

    private List<String> columnsOf(String line) {
        List<String> cells = dialect.cells(line.replaceFirst("^([#%]|; )", ""));
        if (dialect.equals(new Dialect(' ', 0, 1))) {
            return cells.isEmpty() || holdsValue(cells) ? cells : List.of(String.join(" ", cells));
        }
        return cells.stream()
                .skip(dialect.firstColumn())
                .limit(dialect.columns())
                .toList();
    }

    /** Such a line is a setting, as "Range: 200 mV" is, or a spoilt first row; it names no column. */
    private static boolean holdsValue(List<String> cells) {
        return cells.stream()
                .anyMatch(cell -> cell.length() < MAX_SEARCHED_CHARS
                        && QUANTITY.matcher(cell).matches());
    }

    private static Pattern unit(String names) {
        return Pattern.compile(
                "(?<![\\p{L}/])(m|milli|[uµμ]|micro|n|nano|p|pico|)(?:" + names + ")(?![\\p{L}/])", CASE_INSENSITIVE);
    }

    private static OptionalDouble scaleOf(Pattern unit, String text) {
        List<MatchResult> found = unit.matcher(text).results().toList();
        if (found.isEmpty()) {
            return OptionalDouble.empty();
        }
        // The last one counts: "Volts (mV)".
        return OptionalDouble.of(
                switch (found.getLast().group(1).toLowerCase(Locale.ROOT)) {
                    case "" -> 1;
                    case "m", "milli" -> 1e-3;
                    case "n", "nano" -> 1e-9;
                    case "p", "pico" -> 1e-12;
                    default -> 1e-6;
                });
    }
}
