package org.fieldwave.captures.csv;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fieldwave.captures.io.ByteSource;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;

/**
 * Reads an oscilloscope's CSV export. The rate is known only after the last row, so the rows are turned, once, into a
 * temporary file of floats in volts, which is then read like any recording.
 */
public final class CsvReader {
    private static final int HEAD_LINES = 1000;
    private static final int HEAD_CHARS = 1 << 22;
    private static final int MAX_FOOTER_LINES = 100;
    private static final String IQ_NAMES = "(?i)i,q|re(al)?,im(ag(inary)?)?";

    private final String name;
    private final Table table;
    private final Output out;
    private final TimeColumn times;
    private final double[] row;
    private final double[] voltsPerUnit;
    private final ByteBuffer floats = ByteBuffer.allocate(1 << 16).order(LITTLE_ENDIAN);
    private long line;
    private long oddLine;
    private String oddText = "";

    private CsvReader(String name, Table table, Output out) {
        this.name = name;
        this.table = table;
        this.out = out;
        times = new TimeColumn(name);
        row = new double[table.dialect().columns()];
        voltsPerUnit = IntStream.range(0, row.length)
                .mapToDouble(table.preamble()::voltsPerUnit)
                .toArray();
        line = table.firstRow();
    }

    /** Whether the bytes look like lines of text, which samples hardly ever do. */
    public static boolean recognizes(byte[] start) {
        String text = new String(start, ISO_8859_1).replace("\0", "");
        long odd = text.chars()
                .filter(c -> (c < ' ' || c > '~') && !Character.isWhitespace(c))
                .count();
        return text.lines().count() > 2 && 20 * odd < text.length();
    }

    /** The dataset's bytes are deleted when their source is closed. */
    public static Dataset read(String name, ByteStream text, Overrides user, Consumer<String> warnings)
            throws IOException {
        BufferedReader lines = TextFile.reader(text);
        List<String> head = headOf(lines);
        Table table = Table.of(name, head);
        Path file = Files.createTempFile("fieldwave-", ".rf32");
        file.toFile().deleteOnExit();
        ByteSource source = ByteSource.ofTemporaryFile(file);
        try (Output out = Output.create(file)) {
            CsvReader reader = new CsvReader(name, table, out);
            for (String line : head.subList(table.firstRow(), head.size())) {
                reader.add(line);
            }
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                reader.add(line);
            }
            return reader.finish(source, user, warnings);
        } catch (IOException | InputException e) {
            source.close();
            throw e;
        }
    }

    private static List<String> headOf(BufferedReader lines) throws IOException {
        List<String> head = new ArrayList<>();
        int chars = 0;
        while (head.size() < HEAD_LINES && chars < HEAD_CHARS) {
            String line = lines.readLine();
            if (line == null) {
                break;
            }
            head.add(line);
            chars += line.length();
        }
        return head;
    }

    /** Lines that are not rows may end the file, as a footer or a cut-off row does, but may not interrupt it. */
    private void add(String text) throws IOException {
        line++;
        List<String> cells = table.dialect().cells(text);
        if (cells.isEmpty()) {
            return;
        }
        boolean isRow = table.dialect().parse(cells, row);
        if (oddLine > 0 && (isRow || line > oddLine + MAX_FOOTER_LINES)) {
            throw new InputException(name + ", line " + oddLine + ": \"" + oddText + "\" is not a row of " + row.length
                    + " numbers; mend it, or export one unbroken trace");
        } else if (isRow) {
            store(cells);
        } else if (oddLine == 0) {
            oddLine = line;
            oddText = Failures.printable(text);
        }
    }

    private void store(List<String> cells) throws IOException {
        int timeColumn = table.timeColumn();
        if (timeColumn >= 0) {
            times.add(row[timeColumn], cells.get(table.dialect().firstColumn() + timeColumn), line);
        }
        for (int column = table.firstSignal(); column < row.length; column++) {
            if (!floats.putFloat((float) (row[column] * voltsPerUnit[column])).hasRemaining()) {
                out.write(floats.flip());
                floats.clear();
            }
        }
    }

    private Dataset finish(ByteSource source, Overrides user, Consumer<String> warnings) throws IOException {
        out.write(floats.flip());
        if (oddLine > 0) {
            warnings.accept(name + " is cut off or has a footer: it is read up to line " + oddLine);
        }
        List<String> signals = table.signalNames();
        boolean complex = user.format()
                .map(SampleFormat::complex)
                .orElse(String.join(",", signals).matches(IQ_NAMES));
        if (complex && signals.size() % 2 != 0) {
            throw new InputException(name + " has no pairs of columns for I and Q; leave out --format");
        }
        return new Dataset(
                name,
                new Region(source, 0, out.size()),
                Optional.of(complex ? SampleFormat.CF32 : SampleFormat.RF32),
                user.rateHz().isPresent() ? user.rateHz() : rateHz(),
                complex ? Dataset.numberedChannels(signals.size() / 2) : signals,
                List.of(Capture.first(OptionalDouble.empty(), Optional.empty())),
                Optional.empty());
    }

    private OptionalDouble rateHz() {
        Preamble preamble = table.preamble();
        return table.timeColumn() < 0
                ? preamble.rateHz()
                : times.rateHz(preamble.secondsPerUnit(table.timeColumn()).orElse(1));
    }
}
