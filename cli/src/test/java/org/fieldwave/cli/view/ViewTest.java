package org.fieldwave.cli.view;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.io.Output;
import org.fieldwave.cli.Cli;
import org.fieldwave.cli.Fieldwave;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViewTest {
    private static final Path DEMO = Cli.ROOT.resolve("captures/samples/demo.sigmf-meta");
    private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

    private static Browser browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser() throws IOException, InterruptedException {
        // Not a temporary folder: Chromium's helpers may still write while that is being removed.
        browser = new Browser(Files.createTempDirectory(Path.of("target").toAbsolutePath(), "chromium"));
    }

    @AfterAll
    static void stopBrowser() {
        browser.close();
    }

    private static JsonNode overviewOf(Path report) throws IOException {
        return Cli.parseJson(Files.readString(report).replaceAll("(?s).*class=\"overview\">(.*?)</script>.*", "$1"));
    }

    private static String shownSections() throws InterruptedException {
        return browser.evaluate("[...document.querySelectorAll('section:not([hidden])')].map(each => each.id).join()");
    }

    private static Entry entry(int row, String source) {
        String json = "{\"time\":" + row / 1000.0 + ",\"channel\":11,\"psdu\":\"0200\",\"link\":{\"src\":\"" + source
                + "\",\"dst\":\"0001\"}}";
        return new Entry(json, List.of(source), true, 0, 0, Double.NaN, 2404e6, 2406e6);
    }

    @Test
    void aRecordingsReportDrawsItsChartsAndListsItsFrames() throws IOException, InterruptedException {
        Path report = folder.resolve("demo.html");
        Cli.run("decode", DEMO, "-q", "--report", report).succeeded();

        browser.open(report.toUri().toString());
        assertThat(shownSections()).isEqualTo("waterfall,channels,constellation,topology,stages,frames,summary");
        assertThat(browser.textOf("#stages")).contains("channelize");
        assertThat(browser.textOf("#frames .list")).contains("beacon-request", "ack seq 43");
        browser.evaluate(
                "frameList.scroller.dispatchEvent(new MouseEvent('click', {clientY: frameList.scroller.getBoundingClientRect().top + 30}))");
        browser.await("frameList.fields.innerText.includes('src: 0021')");

        JsonNode overview = overviewOf(report);
        assertThat(overview.get("channels").findValuesAsText("name")).containsExactly("11", "12", "13", "14");
        assertThat(overview.get("marks")).hasSize(14);
        // At 11 dB in 2 MHz, a chip's amplitude is 14 dB above its noise.
        assertThat(overview.at("/constellation/evm_db").asDouble()).isBetween(-15.0, -13.0);
    }

    @Test
    void markupFromTheAirStaysTextInALiveView() throws IOException, InterruptedException {
        try (View view = new View(MARKUP, true)) {
            String address = view.serve(0);
            view.frames("oqpsk", List.of(Column.text("tag", 0)), () -> "{}");
            view.add(entry(0, MARKUP));
            view.show("summary", "{\"tag\":\"" + MARKUP + "\"}");

            browser.open(address);
            assertThat(List.of(
                            browser.textOf("#title"),
                            browser.textOf("#frames .list"),
                            browser.textOf("#frames .fields"),
                            browser.textOf("#summary")))
                    .allMatch(text -> text.contains(MARKUP));
            assertThat(browser.evaluate("document.images.length")).isEqualTo("0");
            view.add(entry(1, "later"));
            browser.await("frameList.table.innerText.includes('later')");
        }
    }

    @Test
    void aLongReportIsWrittenInPagesAndCountsEveryFrame() throws IOException, InterruptedException {
        Path report = folder.resolve("long.html");
        try (View view = new View(MARKUP, false)) {
            view.reportTo(Output.create(report));
            view.frames("oqpsk", List.of(Column.text("tag", 0)), () -> "{}");
            for (int row = 0; row < 25_000; row++) {
                view.add(entry(row, row % 2 == 0 ? MARKUP : "0002"));
            }
        }
        assertThat(Files.readString(report)).doesNotContain("<img");
        assertThat(Files.readAllLines(report))
                .filteredOn(line -> line.contains("class=\"frames\""))
                .hasSize(Math.ceilDiv(25_000, FramePages.ROWS_PER_PAGE));
        JsonNode overview = overviewOf(report);
        assertThat(overview.at("/channels/0/good").asInt()).isEqualTo(25_000);
        assertThat(overview.at("/paths/0/0").asText()).isEqualTo(MARKUP);
        assertThat(overview.get("marks")).hasSize(20_000);

        browser.open(report.toUri().toString());
        browser.evaluate("frameList.scroller.scrollTop = 1e9");
        browser.await("frameList.table.innerText.includes('24.999000')");
        browser.evaluate("frameList.input.value = '\"TIME\":12.34'; frameList.input.oninput()");
        browser.await("frameList.note.innerText === '10 matches'");
        assertThat(browser.evaluate("document.images.length")).isEqualTo("0");
    }

    @Test
    void theServerAnswersOnlyQuestionsAskedOfLoopback() throws IOException {
        try (View view = new View("", true)) {
            int port = URI.create(view.serve(0)).getPort();
            assertThat(ask(port, "GET /overview", "localhost:" + port))
                    .startsWith("HTTP/1.1 200")
                    .contains("\"received\":0");
            assertThat(ask(port, "GET /overview", "rebound.example")).startsWith("HTTP/1.1 403");
            assertThat(ask(port, "DELETE /overview", "localhost")).startsWith("HTTP/1.1 405");
            assertThat(ask(port, "GET /frames/7", "localhost")).startsWith("HTTP/1.1 404");
            Cli.run("decode", DEMO, "--web", port).refused("choose another port");
        }
    }

    private static String ask(int port, String request, String host) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                            .getBytes(US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), US_ASCII);
        }
    }

    @Test
    void aSimulationsReportShowsItsNetworkOpenedButNoKey() throws IOException, InterruptedException {
        Path report = folder.resolve("simulated.html");
        Cli.run("simulate", "wirelesshart-small", "--duration", "40s", "--report", report)
                .succeeded();

        browser.open(report.toUri().toString());
        assertThat(browser.textOf("#figures")).contains("3 of 3");
        assertThat(shownSections()).contains("topology", "schedule", "links");
        JsonNode network = overviewOf(report).at("/summary/networks/wirelesshart/networks/0");
        assertThat(network.at("/network_mics/ok").asInt()).isPositive();
        assertThat(network.toString()).doesNotContainPattern("\\p{XDigit}{32}");
    }

    @Test
    void aSimulatedBusShowsItsTopologyAndGridAndSoDoesItsCapture() throws IOException, InterruptedException {
        Path capture = folder.resolve("bus.pcapng");
        Path simulated = folder.resolve("simulated.html");
        Path captured = folder.resolve("captured.html");
        Cli.run("simulate", "autbus-line", "--duration", "150ms", "-o", capture, "--report", simulated)
                .succeeded();
        Cli.run("decode", capture, "--phy", "autbus", "-q", "--report", captured)
                .succeeded();

        Cli.run("decode", capture).refused("read with --phy autbus");
        assertThat(overviewOf(captured).at("/summary/bus"))
                .isEqualTo(overviewOf(simulated).at("/summary/bus"));
        assertThat(overviewOf(captured).at("/summary/bus/nodes")).hasSize(9);
        browser.open(simulated.toUri().toString());
        assertThat(shownSections()).isEqualTo("topology,frames,grid,summary");
        assertThat(browser.textOf("#topology small")).contains("addresses");
    }

    @Test
    void anLldnShowsThePathsAndSlotsThatItsFramesDoNotName() throws InterruptedException {
        Path report = folder.resolve("lldn.html");
        Cli.run("simulate", "lldn-20", "--duration", "600ms", "--report", report)
                .succeeded();

        browser.open(report.toUri().toString());
        assertThat(browser.textOf("#topology small")).isEqualTo("21 addresses, 20 paths");
        assertThat(browser.evaluate("document.querySelector('#schedule input').placeholder"))
                .isEqualTo("10");
        assertThat(shownSections()).contains("links");
    }

    @Test
    void aLivePageShowsTheScheduleAndSummaryBeforeTheEnd() throws Exception {
        ByteArrayOutputStream notes = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(OutputStream.nullOutputStream(), notes);
        CompletableFuture<Integer> status = CompletableFuture.supplyAsync(
                () -> Fieldwave.run(terminal, "simulate", "lldn-20", "--realtime", "--duration", "5m", "--web", "0"));
        try {
            Matcher address = Pattern.compile("http://localhost:\\d+/").matcher("");
            while (!status.isDone() && !address.reset(notes.toString(US_ASCII)).find()) {
                Thread.sleep(20);
            }
            browser.open(address.group());
            browser.await("document.getElementById('figures').innerText.includes('20 of 20')");

            assertThat(shownSections()).contains("links", "summary");
            assertThat(browser.textOf("#figures")).contains("so far");
        } finally {
            terminal.interrupt().request();
        }
        assertThat(status.get()).isZero();
    }

    @Test
    void aDeviceTagThatHoldsMarkupStaysText() throws IOException, InterruptedException {
        String tag = "</script><img src=x onerror=f()>";
        String joinKey = "00112233445566778899aabbccddeeff";
        Path frames = Files.writeString(folder.resolve("join.txt"), joinRequest(tag, joinKey));
        Path recording = folder.resolve("join.sigmf-meta");
        Path report = folder.resolve("join.html");
        Cli.run("encode", frames, "-o", recording).succeeded();
        Cli.run("decode", recording, "--protocol", "wirelesshart", "--join-key", joinKey, "--report", report)
                .succeeded();

        browser.open(report.toUri().toString());
        assertThat(browser.textOf("#frames .fields")).contains(tag);
        assertThat(browser.evaluate("document.images.length")).isEqualTo("0");
    }

    /** A WirelessHART join request that answers command 20 with a long tag of 32 characters, in hex. */
    private static String joinRequest(String tag, String joinKey) {
        long device = 0x001B_1E26_0000_0001L;
        byte[] tpdu = HexFormat.of().parseHex("40000000142100" + HexFormat.of().formatHex(tag.getBytes(US_ASCII)));
        byte[] npdu = new NpduHeader(32, 0, 0, Address.MANAGER, device, Npdu.NO_PROXY, List.of(), KeyKind.JOIN)
                .seal(new Ccm(Key.parse(joinKey)), 1, tpdu);
        byte[] psdu = new byte[127];
        int length = new DlpduWriter()
                .begin(new UnsafeBuffer(psdu), 0, 0, 1, 1, device)
                .specifier(DlpduType.DATA, Priority.NORMAL, false)
                .payload(new UnsafeBuffer(npdu), 0, npdu.length)
                .finish(new Ccm(Key.parse("7777772e68617274636f6d6d2e6f7267")));
        return HexFormat.of().formatHex(psdu, 0, length);
    }

    @Test
    void aSweepsReportHoldsItsCurve() throws IOException, InterruptedException {
        Path report = folder.resolve("sweep.html");
        Cli.run("sweep", "--ebn0", "3,9", "--frames", 20, "--report", report).succeeded();
        assertThat(overviewOf(report).get("curve").findValuesAsText("ebn0_db")).containsExactly("3.0", "9.0");
        browser.open(report.toUri().toString());
        assertThat(browser.textOf("#curve")).contains("Eb/N0", "9.00");
    }

    @Test
    void aReportReplacesNoRecording() throws IOException {
        Path recording = Files.writeString(folder.resolve("first.cf32"), "samples");
        Cli.run("decode", "--report", recording, DEMO).refused("would overwrite");
        assertThat(recording).hasContent("samples");
    }
}
