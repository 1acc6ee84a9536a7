package org.fieldwave.captures.csv;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.dsp.InputException;

/**
 * The shape of a file, judged from its first lines: an index column or not, a time column or not, then the signals.
 *
 * @param firstRow how many lines come before the numbers
 * @param timeColumn -1 if there is none
 */
record Table(Dialect dialect, Preamble preamble, int firstRow, int timeColumn, int firstSignal) {
    private static final int VOTING_LINES = 20;
    private static final String TIME_NAME = "(?i)(time.*|t|x|x-axis|seconds?|zeit.*)(\\W.*|_.*)?";
    private static final String SIGNAL_NAME = "(?i)(ch|c\\d|volt|ampl).*";

    static Table of(String name, List<String> lines) {
        Dialect dialect = dialectOf(name, lines);
        List<double[]> rows = new ArrayList<>();
        int firstRow = lines.size();
        for (int n = 0; n < lines.size(); n++) {
            double[] row = new double[dialect.columns()];
            if (dialect.parse(dialect.cells(lines.get(n)), row)) {
                rows.add(row);
                firstRow = Math.min(firstRow, n);
            }
        }
        Preamble preamble = new Preamble(lines, firstRow, dialect);
        int column = 0;
        if (dialect.columns() > 1 && counts(rows) && preamble.secondsPerUnit(0).isEmpty()) {
            column++;
        }
        boolean timed = column + 1 < dialect.columns() && isTime(preamble, rows, column);
        if (column == 0 && !timed && mayBeDecimalCommas(dialect, preamble, lines.subList(firstRow, lines.size()))) {
            throw new InputException(name + ", line " + (firstRow + 1) + ": a comma may separate two columns or mark"
                    + " decimals; export with decimal points, or name both columns in a line above them");
        }
        return new Table(dialect, preamble, firstRow, timed ? column : -1, timed ? column + 1 : column);
    }

    /** The signals' names without their units; unnamed or equally named ones are numbered. */
    List<String> signalNames() {
        List<String> names = IntStream.range(firstSignal, dialect.columns())
                .mapToObj(column -> preamble.nameOf(column).split("\\s*[(\\[]", 2)[0])
                .toList();
        boolean usable = !names.contains("") && names.stream().distinct().count() == names.size();
        return usable ? names : Dataset.numberedChannels(names.size());
    }

    /** The last lines vote, since they are surely past the preamble, though one may be cut off or a footer. */
    private static Dialect dialectOf(String name, List<String> lines) {
        List<Dialect> votes = lines.reversed().stream()
                .map(Dialect::of)
                .flatMap(Optional::stream)
                .limit(VOTING_LINES)
                .toList();
        Dialect dialect = votes.reversed().stream()
                .max(Comparator.comparingInt(vote -> Collections.frequency(votes, vote)))
                .orElseThrow(
                        () -> new InputException(
                                name + " has no rows of numbers in its first " + lines.size()
                                        + " lines; raw samples need another name, --format and --rate; a list of frames goes to encode"));
        if (dialect.columns() > Dataset.MAX_CHANNELS) {
            throw new InputException(
                    name + " has more than " + Dataset.MAX_CHANNELS + " columns; put each sample on a line of its own");
        }
        return dialect;
    }

    private static boolean counts(List<double[]> rows) {
        return rows.size() > 1
                && IntStream.range(1, rows.size()).allMatch(n -> rows.get(n)[0] >= rows.get(n - 1)[0] + 1)
                && rows.get(1)[0] == rows.get(0)[0] + 1;
    }

    private static boolean isTime(Preamble preamble, List<double[]> rows, int column) {
        String heading = preamble.nameOf(column);
        if (heading.matches(TIME_NAME) || preamble.secondsPerUnit(column).isPresent()) {
            return true;
        }
        return !heading.matches(SIGNAL_NAME)
                && rows.getLast()[column] > rows.getFirst()[column]
                && IntStream.range(1, rows.size()).allMatch(n -> rows.get(n)[column] >= rows.get(n - 1)[column]);
    }

    private static boolean mayBeDecimalCommas(Dialect dialect, Preamble preamble, List<String> rows) {
        return dialect.equals(new Dialect(',', 0, 2))
                && preamble.nameOf(1).isEmpty()
                && rows.stream().allMatch(row -> row.matches("\\s*([-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?)?\\s*"));
    }
}
