package org.fieldwave.cli.radio;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Traffic;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.runtime.radio.Recorder;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.fieldwave.sdr.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on the timed stand-in, which waits for its reader. */
class LiveCommandsTest {
    private static final List<String> PSDUS = Traffic.psdus(12);

    private final String medium = UUID.randomUUID().toString();

    @TempDir
    Path folder;

    @Test
    void devicesSaysWhatARadioCanDo() {
        assertThat(Cli.run("devices", device("timed=0")).succeeded().out())
                .contains("Fieldwave stand-in", "200 ksps to 200 Msps", "no: it has no clock");
        JsonNode radio =
                Cli.run("devices", "--json", device("")).succeeded().json().getFirst();
        assertThat(radio.required("slot_timing").asBoolean()).isTrue();
        assertThat(Cli.run("devices", "--device", "driver=absent").succeeded().err())
                .hasLineCount(1)
                .contains("no radio found");
    }

    @Test
    void listenHearsEveryFrameAtARoundedRateAndCountsWhatIsLost() throws IOException {
        Path air = Traffic.record(folder.resolve("air.ci16"), PSDUS, "--rate", "5M");
        Path summary = folder.resolve("summary.json");
        List<String> radio = device("master_clock=100e6,short=999,overflow_at=0.08,lose=4321,loop=0,play=" + air);

        Cli.Result result = Cli.run(
                        "listen",
                        radio,
                        "--rate=5.1M",
                        "--channels=15",
                        "--duration=100ms",
                        "--json",
                        "--summary",
                        summary)
                .succeeded();

        assertThat(Traffic.column(result.json(), "psdu")).isEqualTo(PSDUS);
        assertThat(Traffic.column(result.json(), "channel")).containsOnly("15");
        assertThat(result.err()).contains("rounded 5.1 Msps to 5 Msps");
        assertThat(counts(summary)).containsExactly(500_000L, 1L, 4321L);
    }

    @Test
    void recordMarksAGapInItsPlace() throws IOException {
        Path meta = folder.resolve("site.sigmf-meta");
        Path summary = folder.resolve("summary.json");
        Cli.run(
                        "record",
                        device("mtu=1000,overflow_at=0.00999,lose=777"),
                        "--channels=20",
                        "--duration=20ms",
                        "-o",
                        meta,
                        "--summary",
                        summary)
                .succeeded();

        JsonNode captures = Cli.parseJson(Files.readString(meta)).required("captures");
        assertThat(captures).hasSize(2);
        assertThat(captures.get(1).required("core:sample_start").asLong()).isEqualTo(40_000);
        assertThat(captures.get(1).required("core:global_index").asLong()).isEqualTo(40_777);
        assertThat(captures.get(1).required("core:frequency").asDouble()).isEqualTo(2450e6);
        assertThat(folder.resolve("site.sigmf-data")).hasSize(4 * 80_000);
        assertThat(counts(summary)).containsExactly(80_000L, 1L, 777L);
    }

    @Test
    void aRadioThatDiesLeavesAWholeRecordingAndAnError() throws IOException {
        Path air = Traffic.record(folder.resolve("air.ci16"), PSDUS);
        Path meta = folder.resolve("site.sigmf-meta");

        Cli.Result result =
                Cli.run("record", device("stall_at=0.1,cure=never,loop=0,play=" + air), "--patience=1s", "-o", meta);

        assertThat(result.status()).isOne();
        assertThat(result.err().lines().toList().getLast()).contains("did not come back", "check its cable");
        assertThat(Traffic.decoded(meta)).isEqualTo(PSDUS);
    }

    @Test
    void whatOneRadioTransmitsAnotherHears() throws IOException {
        Path meta = folder.resolve("heard.sigmf-meta");
        try (Radio radio = Radio.open(device("serial=listener").getLast())) {
            RadioSource source = radio.receive(Tuning.of(4e6, 2425e6));
            source.read(new SampleBlock(0, source.info().format(), 0, 100));

            Cli.Result sent =
                    Cli.run("transmit", frames(), device("master_clock=25e6,short=500"), "--channels=15", "--gain=10");

            assertThat(sent.succeeded().err()).contains("rounded 4 Msps to 4.166667 Msps");
            source.endAfter(radio.nowSample());
            try (RecordingWriter writer = RecordingWriter.create(meta, source.info())) {
                new Recorder(source, writer).run();
            }
        }
        assertThat(Traffic.decoded(meta)).isEqualTo(PSDUS);
    }

    @Test
    void autbusTakesTheSameWay() throws IOException {
        Path meta = folder.resolve("bus.sigmf-meta");
        Path blocks = Cli.shared("vectors/autbus/b6-lower-band-20msps.blocks.jsonl");
        List<String> autbus = List.of("--phy=autbus", "--blocks", "--rate=20M");
        Cli.run("encode", blocks, autbus, "-o", meta).succeeded();
        List<String> radio = device("loop=0,play=" + folder.resolve("bus.sigmf-data"));

        Cli.Result heard =
                Cli.run("listen", radio, autbus, "--duration=10ms", "--json").succeeded();

        assertThat(Traffic.column(heard.json(), "block"))
                .isEqualTo(Traffic.column(
                        Files.readAllLines(blocks).stream().map(Cli::parseJson).toList(), "block"));
        assertThat(Cli.run("transmit", blocks, radio, autbus, "--gain=0")
                        .succeeded()
                        .err())
                .contains("20 Msps around 9.216 MHz");
    }

    @Test
    void transmitTellsOfLateAndStarvedBursts() throws IOException {
        Cli.Result late = Cli.run("transmit", frames(), device("late=1"), "--gain=0");
        assertThat(late.status()).isOne();
        assertThat(late.err()).contains("late and was not sent");
        assertThat(Cli.run("transmit", frames(), device("underflow=1"), "--gain=0")
                        .succeeded()
                        .err())
                .contains("underflow", "lower --rate");
    }

    @Test
    void badInputIsOneLineAndCostsNoFile() throws IOException {
        Path kept = Files.writeString(folder.resolve("kept.pcapng"), "earlier");

        Cli.run("transmit", frames(), device("")).refused("--gain");
        Cli.run("listen", "--device", "driver=absent", "-o", kept).refused("no radio found", "install");
        Cli.run("listen", device(""), "--rate=300M", "-o", kept).refused("300 Msps", "200 Msps", "--rate");
        Cli.run("listen", device(""), "--rate=1M").refused("2 to 500 Msps");
        Cli.run("listen", device(""), "--center=2425G").refused("6 GHz", "--center");
        Cli.run("listen", device(""), "--center=2425M", "--rate=4M", "--channels=11")
                .refused("--channels");
        Cli.run("listen", device(""), "--gain=loud").refused("not a gain");
        Cli.run("record", device(""), "-o", folder.resolve("x.cf32")).refused("ci16", ".sigmf-meta");
        assertThat(kept).hasContent("earlier");
    }

    @Test
    void theTurnaroundBenchmarkAnswersEveryFrameThatItCounts() {
        assertThat(Cli.run("turnaround", "--frames=100", "--sleep").succeeded().out())
                .containsPattern("turnaround +100 +\\d")
                .containsPattern("machine jitter +100 +\\d");
    }

    private List<String> device(String more) {
        return List.of("--device", "driver=standin,wait=1,medium=" + medium + "," + more);
    }

    private Path frames() throws IOException {
        return Files.write(folder.resolve("frames.txt"), PSDUS);
    }

    private static List<Long> counts(Path summary) throws IOException {
        JsonNode json = Cli.parseJson(Files.readString(summary));
        return Stream.of("samples", "overruns", "lost_samples")
                .map(name -> json.required(name).asLong())
                .toList();
    }
}
