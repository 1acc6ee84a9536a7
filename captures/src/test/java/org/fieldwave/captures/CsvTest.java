package org.fieldwave.captures;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fieldwave.captures.Fixtures.assertRefused;
import static org.fieldwave.captures.Fixtures.bytesOf;
import static org.fieldwave.captures.Fixtures.only;
import static org.fieldwave.captures.Fixtures.piped;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.dsp.SampleFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CsvTest {
    private static final int ROWS = 1500;

    /** A way to write {@link #volts} at 250 Msps. In a row, 1$ is the index, 2$ s, 3$ V, 4$ µs and 5$ mV. */
    record Export(String preamble, String row, Locale locale) {
        Export(String preamble, String row) {
            this(preamble, row, Locale.ROOT);
        }

        String text(int rows) {
            return preamble
                    + IntStream.range(0, rows)
                            .mapToObj(n -> {
                                double time = (n - 100) * 4e-9;
                                return String.format(locale, row + "\n", n, time, volts(n), time * 1e6, volts(n) * 1e3);
                            })
                            .collect(Collectors.joining());
        }
    }

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    static Stream<Export> exports() {
        return Stream.of(
                new Export("", "%2$e,%3$f"),
                new Export("x-axis,1\nsecond,Volt\n", "%2$+E,%3$+E"),
                new Export("Model,MSO54\nSample Interval,4e-9\nRecord Length,1500\n\nTIME,CH1\n", "%2$e,%3$f"),
                new Export("Segments,1,SegmentSize,1500\n#1,31-May-2024 12:00:00,0\nTime,Ampl\n", "%2$e,%3$f"),
                new Export("X,CH1,Start,Increment,\nSequence,Volt,-4e-07,4e-09\n", "%1$d,%3$e,"),
                new Export("Start,-4e-7\nIncrement (ns),4\nIndex,CH1\n", "%1$d,%3$e"),
                new Export("CH1V,t0 =-4e-07s, tInc = 4e-09,\n", "%3$e,,"),
                new Export("Time,Channel A\n(us),(mV)\n\n", "%4$f,%5$f"),
                new Export("Zeit;Kanal A\n(µs);(mV)\n\n", "%4$f;%5$f", Locale.GERMANY),
                new Export("\"Time [µs]\",\"A [V]\"\n", "\"%4$f\",\"%3$f\"", Locale.GERMANY),
                new Export("\uFEFF; CSV\n; Sample rate: 250 MHz\n; Sample count: 1.5 k\nCH0 (Unit: mV)\n", "%5$f"),
                new Export("# Sample rate: 250 MSa/s\n", "%3$f"),
                new Export("Sample Rate,250000000\nRecord Length,1500\nValue\n", "%3$f"),
                new Export("Fs = 250e6\nRange: 200 mV\n", "%3$f"),
                new Export("Sample rate: 250,000,000 Hz\n", "%3$f"),
                new Export("Time (us),CH1\nn/a,0.5\n", "%4$f,%3$f"),
                new Export("Time (us),CH1 (mV)\nunit,unit\n", "%4$f,%5$f"),
                new Export("n\ttime_us\tU\n", "%1$d\t%4$f\t%3$f"),
                new Export("% time (us)   volts (mV)\n", "  %4$f   %5$f"),
                new Export("", "%2$e, %3$f\r"));
    }

    @ParameterizedTest
    @MethodSource("exports")
    void exportsGiveVoltsAndTheRate(Export export) throws IOException {
        try (Input input = open(export.text(ROWS))) {
            assertVolts(only(input));
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void aPreambleBesideTheRowsIsPassed() throws IOException {
        String text = new Export("", ",,,%2$e,%3$f,")
                .text(ROWS)
                .replaceFirst("(?m)^,,,", "Record Length,1500,Points,")
                .replaceFirst("(?m)^,,,", "Source,CH1,,");
        try (Input input = open(text)) {
            assertVolts(only(input));
        }
    }

    @Test
    void eachColumnIsARecordingInItsOwnUnit() throws IOException {
        Export export = new Export("; Sample rate: 250 MHz\nCH0 (Unit: V),CH1 (Unit: mV)\n", "%3$f,%5$f");
        try (Input input = open(export.text(ROWS))) {
            assertThat(input.recordings())
                    .extracting(r -> r.name().split("#", 2)[1])
                    .containsExactly("CH0", "CH1");
            assertVolts(input.recordings().get(0));
            assertVolts(input.recordings().get(1));
        }
        try (Input input = open(new Export("t,I,Q\n", "%2$e,%3$f,%3$f").text(ROWS))) {
            assertThat(only(input).segments().getFirst().info().format()).isEqualTo(SampleFormat.CF32);
        }
    }

    @Test
    void coarselyRoundedTimesStillGiveTheRate() throws IOException {
        try (Input input = open(new Export("Time,CH1\n", "%2$.8f,%3$f").text(ROWS))) {
            assertThat(only(input).segments().getFirst().info().rateHz()).isCloseTo(250e6, within(0.5e6));
        }
    }

    @Test
    void textInAPipeIsKnownByItsLook() throws Exception {
        Path pipe = piped(
                folder.resolve("pipe"), new Export("", "%2$e,%3$f").text(ROWS).getBytes(UTF_16LE));
        try (Input input = Input.open(pipe, Overrides.NONE, warnings::add)) {
            assertVolts(only(input));
        }
    }

    @Test
    void aCutOffRowIsLeftOutWithAWarning() throws IOException {
        try (Input input = open(new Export("", "%2$e,%3$f").text(ROWS) + "5.6e")) {
            assertVolts(only(input));
        }
        assertThat(warnings).singleElement().asString().contains("cut off", "line 1501");
    }

    @Test
    void whatWouldBeMisreadIsRefused() throws IOException {
        String text = new Export("", "%2$e,%3$f").text(50);
        Path file = folder.resolve("scope.csv");

        assertRefused(Files.writeString(file, text + "oops\n" + text), Overrides.NONE, "line 51", "oops");
        assertRefused(Files.writeString(file, "t,v\n" + text + text), Overrides.NONE, "line 52", "evenly");
        assertRefused(Files.writeString(file, text + "0.000000e0,1\n"), Overrides.NONE, "line 51", "evenly");
        assertRefused(Files.writeString(file, "0,5\n-1,25\n0,125\n"), Overrides.NONE, "decimal");
        assertRefused(Files.writeString(file, "0.5\n0.25\n"), Overrides.NONE, "--rate");
        assertRefused(Files.writeString(file, "words\n"), Overrides.NONE, "no rows of numbers");
    }

    private static double volts(int n) {
        return (n * 37 % 101 - 50) / 40.0;
    }

    private static void assertVolts(Recording recording) throws IOException {
        assertThat(recording.segments().getFirst().info().rateHz()).isCloseTo(250e6, within(1.0));
        assertThat(recording.sampleCount()).hasValue(ROWS);
        ByteBuffer floats = ByteBuffer.wrap(bytesOf(recording)).order(LITTLE_ENDIAN);
        for (int n = 0; n < ROWS; n++) {
            assertThat(floats.getFloat()).isEqualTo((float) volts(n));
        }
    }

    private Input open(String text) throws IOException {
        return Input.open(Files.writeString(folder.resolve("scope.CSV"), text), Overrides.NONE, warnings::add);
    }
}
