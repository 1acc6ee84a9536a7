package org.fieldwave.captures.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * How a file writes its rows of numbers.
 *
 * @param separator a space stands for any run of white space
 * @param firstColumn the cells before it are empty, or hold the preamble, as Tektronix writes it
 */
record Dialect(char separator, int firstColumn, int columns) {
    /** In order of preference: a comma in a row that also has a semicolon is a decimal comma. */
    static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',', ' ');

    static final String NUMBER = "[-+]?(?:\\d+[.,]?\\d*|[.,]\\d+)(?:[eE][-+]?\\d{1,3})?";

    private static final int MAX_NUMBER_CHARS = 64;
    private static final Pattern OUT_OF_RANGE = Pattern.compile("[-+]?(nan|inf|infinity|∞)");

    /** The dialect in which the line is a row of numbers, if any. */
    static Optional<Dialect> of(String line) {
        for (char separator : SEPARATORS) {
            List<String> cells = split(line, separator);
            int first = 0;
            while (first < cells.size() && cells.get(first).isEmpty()) {
                first++;
            }
            Dialect dialect = new Dialect(separator, first, cells.size() - first);
            boolean used = separator == ' ' || line.indexOf(separator) >= 0;
            if (used && dialect.columns > 0 && dialect.parse(cells, new double[dialect.columns])) {
                return Optional.of(dialect);
            }
        }
        return Optional.empty();
    }

    List<String> cells(String line) {
        return split(line, separator);
    }

    /** Reads a row into {@code values}; false if it is not one. */
    boolean parse(List<String> cells, double[] values) {
        if (cells.size() != firstColumn + columns) {
            return false;
        }
        for (int n = 0; n < columns; n++) {
            String cell = cells.get(firstColumn + n);
            values[n] = numberOf(cell);
            if (Double.isNaN(values[n])
                    && !OUT_OF_RANGE.matcher(cell.toLowerCase(Locale.ROOT)).matches()) {
                return false;
            }
        }
        return true;
    }

    /** With a decimal point and an ASCII minus. */
    static String plain(String number) {
        return number.replace(',', '.').replace('−', '-');
    }

    /** NaN if the cell is no number. */
    static double numberOf(String cell) {
        char last = cell.isEmpty() ? ' ' : cell.charAt(cell.length() - 1);
        if (cell.length() > MAX_NUMBER_CHARS || !(Character.isDigit(last) || last == '.')) {
            return Double.NaN;
        }
        try {
            return Double.parseDouble(plain(cell));
        } catch (NumberFormatException _) {
            return Double.NaN;
        }
    }

    /** The cells without quotes, surrounding space, or empty ones at the end. */
    static List<String> split(String line, char separator) {
        String text = line.replace('\u00A0', ' ');
        if (separator == ' ') {
            // A unit in brackets stays with the name before it.
            text = text.strip().replaceAll("\\s+", " ").replace(" (", "(").replace(" [", "[");
        }
        List<String> cells = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int n = 0; n <= text.length(); n++) {
            if (n == text.length() || (text.charAt(n) == separator && !quoted)) {
                cells.add(text.substring(start, n).replace("\"", "").strip());
                start = n + 1;
            } else if (text.charAt(n) == '"') {
                quoted = !quoted;
            }
        }
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
            cells.removeLast();
        }
        return cells;
    }
}
