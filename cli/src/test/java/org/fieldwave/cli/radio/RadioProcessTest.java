package org.fieldwave.cli.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Shell;
import org.fieldwave.cli.Traffic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What needs a process of its own: the real HackRF driver, signals, Wireshark, and a missing library. */
class RadioProcessTest {
    private static final int HACKRF_BUFFER_SAMPLES = 131_072;

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void createShell() throws IOException {
        shell = new Shell(folder);
    }

    /** The signal fits the driver's queue and nothing follows it, so a slow reader causes no overflow. */
    @Test
    void theRealHackRfDriverGivesFourChannelsFromItsFirstBuffer() throws Exception {
        List<String> psdus = Traffic.psdus(100);
        Path air = Traffic.record(folder.resolve("air.cs8"), psdus, "--rate=20M", "--channels=11-14", "--ebn0=16");
        long buffers = Files.size(air) / 2 / HACKRF_BUFFER_SAMPLES + 1;

        // Buffers that come in bunches are what SoapyHackRF misfiles while one is being read.
        String out = shell.run(1, hackRf() + """
                export STANDIN_HACKRF_RX=air.cs8 STANDIN_HACKRF_BUNCH=8 STANDIN_HACKRF_UNPLUG_AFTER=%d
                fieldwave listen --device driver=hackrf --channels 11-14 --gain 40 --patience 1s --json --summary summary.json
                """.formatted(buffers));

        List<JsonNode> frames = out.lines().map(Cli::parseJson).toList();
        // On a starved machine the driver may still lose a buffer, with up to seven frames; it must then be counted.
        long lost = Cli.parseJson(Files.readString(folder.resolve("summary.json")))
                .required("lost_samples")
                .asLong();
        assertThat(lost).isLessThan(Files.size(air) / 8);
        assertThat(psdus).containsSubsequence(Traffic.column(frames, "psdu"));
        assertThat(frames).hasSizeGreaterThanOrEqualTo(psdus.size() - (int) (7 * lost / HACKRF_BUFFER_SAMPLES));
        assertThat(Traffic.column(frames, "channel")).containsOnly("11", "12", "13", "14");
        assertThat(shell.errors()).contains("HackRF One stopped sending samples");
        assertThat(Files.readAllLines(folder.resolve("log")))
                .containsSubsequence("rate 20000000", "frequency 2412500000", "filter 20000000")
                .contains("lna 24", "vga 16", "amp 0");
    }

    @Test
    void threeFramesComeWholeOutOfTheRealHackRfDriver() throws Exception {
        List<String> psdus = Traffic.psdus(3);
        Files.write(folder.resolve("frames.txt"), psdus);

        shell.run(0, hackRf() + "STANDIN_HACKRF_TX=air.cs8 fieldwave transmit frames.txt --channels 15 --gain 50");

        assertThat(Traffic.decoded(folder.resolve("air.cs8"), "--rate=4M")).isEqualTo(psdus);
        assertThat(Files.readAllLines(folder.resolve("log"))).contains("frequency 2425000000", "txvga 36", "amp 1");
    }

    @Test
    void tsharkCapturesLiveFramesThroughTheExtcap() throws Exception {
        Cli.tool("tshark", "--version");
        Traffic.record(folder.resolve("air.ci16"), Traffic.psdus(5));

        String out = shell.run(0, """
                unset XDG_CONFIG_HOME WIRESHARK_CONFIG_DIR
                fieldwave extcap --install
                tshark -i fieldwave -c 5 -o extcap.fieldwave.channels:20 -o "extcap.fieldwave.device:%s,play=$PWD/air.ci16" \\
                  -T fields -e wpan-tap.ch_num -e wpan.seq_no -e wpan.fcs_ok
                """.formatted(standIn()));

        assertThat(out.replace("True", "1").lines())
                .containsExactly("20\t0\t1", "20\t1\t1", "20\t2\t1", "20\t3\t1", "20\t4\t1");
        assertThat(shell.errors()).doesNotContain("Error");
    }

    @Test
    void theInstallerReplacesNothingButItself() throws IOException {
        Cli.run("extcap", "--install", "--folder", folder).succeeded();
        Cli.run("extcap", "--install", "--folder", folder).succeeded();
        Cli.run("extcap", "--install", "--folder", folder.resolve("bin")).refused("is not Fieldwave's extcap");
    }

    @Test
    void aSignalLeavesAWholeRecording() throws Exception {
        shell.run(0, """
                fieldwave record --device %s -o site.sigmf-meta &
                until [ -s site.sigmf-data ]; do kill -0 $!; sleep 0.05; done
                kill $!
                wait $!
                """.formatted(standIn()));

        Path summary = folder.resolve("summary.json");
        Cli.run("decode", folder.resolve("site.sigmf-meta"), "--summary", summary)
                .succeeded();
        assertThat(Cli.parseJson(Files.readString(summary)).required("samples").asLong() * 4)
                .isEqualTo(Files.size(folder.resolve("site.sigmf-data")));
    }

    @Test
    void withoutTheLibraryOnlyRadiosAreRefused() throws Exception {
        shell.run(2, "export FIELDWAVE_SOAPYSDR=absent.so; fieldwave demo >/dev/null 2>&1 || exit 9; fieldwave listen");

        assertThat(shell.errors()).hasLineCount(1).contains("SoapySDR library", "FIELDWAVE_SOAPYSDR");
    }

    private static String standIn() {
        return "driver=standin,wait=1,medium=" + UUID.randomUUID();
    }

    /** Loads the installed SoapyHackRF module and no other, over the stand-in for libhackrf. */
    private static String hackRf() throws IOException {
        Optional<Path> module;
        try (Stream<Path> libraries = Files.list(Path.of("/usr/lib"))) {
            module = libraries
                    .map(library -> library.resolve("SoapySDR/modules0.8/libHackRFSupport.so"))
                    .filter(Files::exists)
                    .findFirst();
        }
        assumeTrue(module.isPresent(), "soapysdr0.8-module-hackrf is not installed");
        return "export SOAPY_SDR_PLUGIN_PATH='%s' LD_PRELOAD='%s' STANDIN_HACKRF_LOG=log\n"
                .formatted(module.get(), Cli.ROOT.resolve("native/target/stand-ins/libhackrf.so"));
    }
}
