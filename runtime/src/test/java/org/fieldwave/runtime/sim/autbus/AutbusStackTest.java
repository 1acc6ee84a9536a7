package org.fieldwave.runtime.sim.autbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutbusStackTest {
    private final List<String> notes = new ArrayList<>();

    private Summary run(String builtIn, String more, RunOptions options, long ms) throws IOException {
        return run(Scenario.builtIn(builtIn).text() + more, options, ms);
    }

    private Summary run(String text, RunOptions options, long ms) throws IOException {
        return new Simulation(
                        new Scenario("test", text),
                        options.duration(Duration.ofMillis(ms)).notes(notes::add))
                .run();
    }

    private static String line(String key, String keyAndMore) {
        return Scenario.builtIn("autbus-line").text().replace(key, keyAndMore);
    }

    private static String event(String at, String action, String keys) {
        return "\n[[event]]\nat = \"" + at + "\"\naction = \"" + action + "\"\n" + keys.replace("; ", "\n") + "\n";
    }

    private static void assertAcknowledgedAllArrived(Summary summary) {
        assertThat(summary.figures().get("acknowledged_delivered"))
                .isPositive()
                .isEqualTo(summary.figures().get("acknowledged_sent"));
        assertThat(summary.figures())
                .containsEntry("messages_duplicated", 0L)
                .containsEntry("messages_out_of_order", 0L)
                .containsEntry("messages_corrupt", 0L);
    }

    private static void assertFlawless(Summary summary) {
        assertThat(summary.joined()).isEqualTo(summary.devices().size());
        assertThat(summary.delivered()).isPositive().isEqualTo(summary.sent());
        assertThat(summary.duplicates() + summary.corrupt() + summary.deadlineMisses())
                .isZero();
        assertThat(summary.syncErrorNs()).isLessThan(100);
        assertThat(summary.figures())
                .containsEntry("errors_crc", 0L)
                .containsEntry("errors_malformed", 0L)
                .containsEntry("errors_late", 0L);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theLineFormsAndLosesNothing(long seed) throws IOException {
        Summary summary = run("autbus-line", "", new RunOptions().seed(seed), 1000);

        assertFlawless(summary);
        assertAcknowledgedAllArrived(summary);
        assertThat(summary.formedNs().orElseThrow()).isLessThan(500_000_000);
        assertThat(summary.delivered()).isGreaterThan(8 * 100);
    }

    @Test
    void aFullBusKeepsItsDeadlinesWhileNodesComeAndGo() throws IOException {
        String sooner = Scenario.builtIn("autbus-254")
                .text()
                .replace("\"2s\"", "\"0.6s\"")
                .replace("\"4s\"", "\"0.8s\"")
                .replace("\"4.5s\"", "\"1s\"");

        Summary summary = run(sooner, new RunOptions(), 1500);

        assertThat(summary.devices()).hasSize(253).allMatch(device -> device.delivered() > 10);
        assertFlawless(summary);
        assertThat(summary.figures().get("bulk_bits_per_s")).isGreaterThan(35_000_000);
        assertThat(notes).anyMatch(note -> note.endsWith("node 100 has left"));
    }

    @Test
    void inTransmitMode3AValueCrossesInOneSymbol() throws IOException {
        Summary summary = run("autbus-fast", "", new RunOptions(), 100);

        assertFlawless(summary);
        assertThat(summary.latency().maxMs()).isBetween(0.0078125, 0.008);
    }

    @Test
    void bulkDataReaches95MegabitsInB3() throws IOException {
        Summary summary = run("autbus-bulk", "", new RunOptions(), 3000);

        assertThat(summary.figures().get("bulk_bits_per_s")).isGreaterThan(95_000_000);
        assertAcknowledgedAllArrived(summary);
    }

    @Test
    void acknowledgedServicesRepairWhatIsLost() throws IOException {
        String more = Stream.of("cmdta", "clmdta", "clmdtra", "pull")
                .map(service ->
                        "\n[[autbus.traffic]]\nfrom = \"tn2\"\nto = \"tn6\"\noctets = 3000\nperiod = \"40ms\"\nservice = \""
                                + service + "\"\n" + (service.equals("cmdta") ? "channel = { octets = 2000 }\n" : ""))
                .collect(Collectors.joining());

        Summary summary = run("autbus-line", more, new RunOptions().loss(0.01), 3000);

        assertAcknowledgedAllArrived(summary);
        assertThat(summary.figures().get("acknowledged_sent")).isGreaterThan(300);
        assertThat((double) summary.delivered() / summary.sent()).isBetween(0.98, 0.999);
    }

    @Test
    void strangersJoinByRandomAccessUnlessTheyAreRefused() throws IOException {
        String strangers = Scenario.builtIn("autbus-fast")
                .text()
                .replace("count = 4", "count = 30\naccess = \"random\"")
                .replace("step = [5]", "step = [1]");

        assertFlawless(run(strangers, new RunOptions(), 600));
        assertThat(run(strangers.replace("[autbus]", "[autbus]\nadmit_strangers = false"), new RunOptions(), 100)
                        .joined())
                .isZero();
        assertThat(notes).anyMatch(note -> note.endsWith("it is not listed"));
    }

    @Test
    void theIdOfAStrangerThatHasLeftGoesToTheNextWhenNoOtherIsFree() throws IOException {
        String full = Scenario.builtIn("autbus-bulk")
                        .text()
                        .replace("spare_symbols = 0", "")
                        .replace("service = \"cmdta\"", "period = \"100ms\"")
                + """
                [[node]]
                name = "absent"
                role = "terminal"
                count = 251
                start = "1h"
                [[node]]
                name = "first"
                role = "terminal"
                access = "random"
                [[node]]
                name = "second"
                role = "terminal"
                access = "random"
                start = "1s"
                period = "32ms"
                """ + event("1.5s", "leave", "node = \"first\"");

        Summary summary = run(full, new RunOptions(), 5000);

        assertThat(notes).anyMatch(note -> note.endsWith("no id is free"));
        assertThat(summary.devices().getLast().delivered()).isPositive();
    }

    @Test
    void aCutIsReportedAndTheNodesReturnWhenItIsMended() throws IOException {
        Summary summary = run(
                "autbus-line",
                event("0.3s", "cut", "position = 110") + event("2s", "mend", ""),
                new RunOptions(),
                2600);

        assertThat(summary.joined()).isEqualTo(8);
        assertThat(notes)
                .anyMatch(note -> note.contains("tn5: lost the bus"))
                .anyMatch(note -> note.matches(
                        ".*lost connection to 4 nodes: the cable may be cut before node 5, 69\\d ns down the cable"))
                .anyMatch(note -> note.contains("back"));
        assertThat(summary.devices().subList(0, 4)).allMatch(device -> device.delivered() == device.sent());
    }

    @Test
    void aRingSurvivesACut() throws IOException {
        Summary summary = run(
                line("[autbus]", "[autbus]\nring_length = 230") + event("0.3s", "cut", "position = 10"),
                new RunOptions(),
                2000);

        assertThat(summary.joined()).isEqualTo(8);
        assertThat(summary.delivered()).isEqualTo(summary.sent());
        assertThat(notes).isEmpty();
    }

    @Test
    void aSecondManagementNodeStandsByAndTakesOver() throws IOException {
        String second = "\n[[node]]\nname = \"spare\"\nrole = \"manager\"\nposition = [5]\nstart = \"0.2s\"\n";
        assertFlawless(run("autbus-line", second, new RunOptions(), 600));
        assertThat(notes).singleElement().asString().contains("spare: a second management node", "DLMS_CLASH_CONFIG");

        assertThat(run("autbus-line", second + event("0.4s", "fail", "node = \"controller\""), new RunOptions(), 1200)
                        .joined())
                .isEqualTo(8);
    }

    @Test
    void ofTwoRunningManagementNodesOneGivesWay() throws IOException {
        String apart = "\n[[node]]\nname = \"spare\"\nrole = \"manager\"\nposition = [200]\n"
                + event("0s", "cut", "position = 160") + event("0.4s", "mend", "");

        assertThat(run("autbus-line", apart, new RunOptions(), 1500).joined()).isEqualTo(8);
        assertThat(notes).anyMatch(note -> note.contains("spare: a second management node"));
    }

    @Test
    void eventsReachTheManagementServices() throws IOException {
        String events = event("0.2s", "establish", "node = \"tn1\"; octets = 65000; period = \"4ms\"")
                + event("0.3s", "establish", "node = \"tn1\"; octets = 1000")
                + event("0.4s", "release", "node = \"tn1\"")
                + event("0.4s", "write", "node = \"tn2\"; index = 0x1107; value = \"05\"")
                + event("0.5s", "read", "node = \"tn2\"; index = 0x1107")
                + event("0.5s", "group", "node = \"tn3\"; members = [\"tn3\", \"tn4\"]")
                + event("0.5s", "synchronize", "node = \"controller\"")
                + event("0.6s", "query", "node = \"tn4\"")
                + event("0.6s", "move", "node = \"tn8\"; domain = 2")
                + event("0.7s", "dismiss", "node = \"tn6\"; restart = true");

        assertFlawless(run("autbus-line", events, new RunOptions(), 1200));
        assertThat(String.join("\n", notes))
                .contains(
                        "tn1: applied for a channel: DLMS_NO_RESOURCE",
                        "tn1: applied for a channel: DLMS_SUCCESS",
                        "tn1: released its channel: DLMS_SUCCESS",
                        "tn2: parameter 0x1107: 05",
                        "address 252",
                        "tn4: status: NodeReport[state=1, channels=2",
                        "tn8: moved to domain 2: SUCCESS",
                        "node 6 has left");
    }

    @Test
    void aSetpointIsWrittenAndConfirmed() throws IOException {
        Simulation simulation =
                new Simulation(Scenario.builtIn("autbus-line"), new RunOptions().duration(Duration.ofMillis(400)));
        simulation.at(Duration.ofMillis(300), () -> {
            var _ = simulation.gateway().writeSetpoint("tn3", 42.5);
        });

        simulation.run();

        assertThat(simulation.gateway().values())
                .anyMatch(value -> value.device().equals("tn3") && value.value() == 42.5 && value.good());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "octets = 8 | octets = 2000\\nmode = 'A8' | line 24, key 'node.mode': lower_mode puts the bus in transmit mode 0",
                "count = 8 | count = 260 | position",
                "period = \"8ms\" | period = \"63us\" | no room for node",
                "to = \"tn5\" | to = \"drives\" | key 'autbus.traffic.to'",
                "octets = 8 | ip = ['example.org/24'] | is not an address"
            })
    void aScenarioThatCannotRunIsRefusedWithTheReason(String key, String replacement, String reason) {
        assertThatThrownBy(() -> run(line(key, replacement.replace("\\n", "\n")), new RunOptions(), 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }
}
