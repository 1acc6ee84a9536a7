package org.fieldwave.runtime.sim.lldn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Subtype;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.gateway.ProcessValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LldnStackTest {
    private static final String TWENTY = Scenario.builtIn("lldn-20").text();
    private static final String CELL = Scenario.builtIn("lldn-cell").text();

    private final List<String> notes = new ArrayList<>();

    private Simulation simulation(String text, RunOptions options, long milliseconds) {
        return new Simulation(
                new Scenario("test.toml", text),
                options.duration(Duration.ofMillis(milliseconds)).notes(notes::add));
    }

    private static String event(String at, String action, String node) {
        return "\n[[event]]\nat = \"%s\"\naction = \"%s\"\n".formatted(at, action)
                + (node.isEmpty() ? "" : "node = \"" + node + "\"\n");
    }

    private void assertEachIsReadInEverySuperframe(RunOptions options, long milliseconds) throws IOException {
        Simulation simulation = simulation(TWENTY, options, milliseconds);
        Map<String, List<ProcessValue>> readings = new HashMap<>();
        simulation
                .gateway()
                .subscribe(value -> readings.computeIfAbsent(value.device(), _ -> new ArrayList<>())
                        .add(value));

        Summary summary = simulation.run();

        assertThat(summary.joined()).isEqualTo(20);
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isGreaterThan(200);
        assertThat(summary.duplicates() + summary.corrupt() + summary.deadlineMisses())
                .isZero();
        assertThat(summary.latency().maxMs()).isBetween(0.352, 10.0);
        assertThat(summary.syncErrorNs()).isBetween(1L, 5_000L);
        assertThat(readings).hasSize(20).allSatisfy((_, values) -> {
            assertThat(values.getLast().timeNs()).isGreaterThan((milliseconds - 11) * 1_000_000);
            for (int n = 1; n < values.size(); n++) {
                assertThat(values.get(n).timeNs() - values.get(n - 1).timeNs()).isBetween(9_990_000L, 10_010_000L);
            }
        });
    }

    @Test
    void twentySensorsAreReadEveryTenMillisecondsOnAnySeed() throws IOException {
        for (int seed = 0; seed < 20; seed++) {
            assertEachIsReadInEverySuperframe(new RunOptions().seed(seed), 1500);
        }
    }

    @Test
    void andSoAtSampleLevel() throws IOException {
        assertEachIsReadInEverySuperframe(new RunOptions().medium(RunOptions.Medium.IQ), 900);
    }

    @Test
    void aLostBeaconCostsNoReading() throws IOException {
        Summary summary = simulation(TWENTY, new RunOptions().loss(0.1), 5000).run();

        assertThat(summary.joined()).isEqualTo(20);
        assertThat((double) summary.sent())
                .isGreaterThan(0.99 * 20 * (5e9 - summary.formedNs().orElseThrow()) / 1e7);
        assertThat((double) summary.delivered() / summary.sent()).isBetween(0.88, 0.92);
    }

    @Test
    void theGroupAcknowledgementHasSlowerReadingsRepeated() throws IOException {
        Summary summary = simulation(TWENTY + "period = \"50ms\"", new RunOptions().loss(0.1), 5000)
                .run();

        assertThat((double) summary.delivered() / summary.sent()).isGreaterThan(0.975);
        assertThat(summary.duplicates()).isZero();
    }

    @Test
    void aCellUsesTwoChannelsAndTakesALateDeviceWhileOnline() throws IOException {
        Set<Integer> channels = new HashSet<>();
        Simulation simulation = simulation(CELL, new RunOptions().frames(frame -> channels.add(frame.channel())), 4000);
        List<CompletableFuture<Boolean>> accepted = new ArrayList<>();
        simulation.at(Duration.ofSeconds(3), () -> {
            for (String device : List.of("valve", "Lamp1", "Lamp2", "Position1", "Gripper1", "nobody")) {
                accepted.add(simulation.gateway().writeSetpoint(device, 42.5));
            }
            accepted.add(simulation.gateway().writeSetpoint("Valve", -1));
        });

        Summary summary = simulation.run();

        assertThat(channels).containsOnly(15, 20);
        assertThat(summary.devices()).hasSize(22).allMatch(device -> device.joined() && device.delivered() > 0);
        assertThat((double) summary.delivered() / summary.sent()).isGreaterThan(0.995);
        assertThat(summary.duplicates() + summary.corrupt() + summary.deadlineMisses())
                .isZero();
        assertThat(notes)
                .filteredOn(note -> note.contains("online"))
                .singleElement()
                .asString()
                .contains("21 of 22");
        assertThat(accepted).map(CompletableFuture::join).containsExactly(true, true, true, false, false, false, false);
        assertThat(simulation.gateway().values())
                .filteredOn(value ->
                        value.variable().equals("setpoint") && !value.device().startsWith("Gripper"))
                .map(value -> value.device() + " " + value.value() + value.unit())
                .containsExactly("Lamp1 42.0", "Lamp2 42.0", "Valve 42.5%");
    }

    @ParameterizedTest
    @CsvSource({"fail, S7", "fail, G", "reset, ''", "configuration, ''", "discovery, ''"})
    void theNetworkComesBack(String action, String node) throws IOException {
        String events = event("2s", action, node) + (node.isEmpty() ? "" : event("2.3s", "return", node));
        Simulation simulation = simulation(TWENTY + events, new RunOptions(), 10_000);

        assertThat(simulation.run().joined()).isEqualTo(20);
        assertThat(notes)
                .filteredOn(note -> note.contains("online mode, with 20"))
                .hasSize(2);
        assertThat(simulation.gateway().values()).hasSize(20).allMatch(value -> value.timeNs() > 7_600_000_000L);
    }

    /** A sensor that misses the pause goes on by its own clock, and must not land in a neighbour's slot. */
    @Test
    void onlineSuperframesKeepTheirBeatThroughAPause() throws IOException {
        String exact = TWENTY.replace("clock_tolerance_ppm = 40", "clock_tolerance_ppm = 0");
        Set<Long> phasesNs = new HashSet<>();
        ShortFrame view = new ShortFrame(Numbering.PROPOSAL);
        RunOptions options = new RunOptions().frames(frame -> {
            if (view.wrap(frame) && view.subtype() == Subtype.BEACON && view.mode() == Mode.ONLINE) {
                phasesNs.add(frame.startNs() % 10_000_000);
            }
        });

        simulation(exact + event("1s", "discovery", ""), options, 1200).run();

        assertThat(notes).filteredOn(note -> note.contains("online")).hasSize(2);
        assertThat(phasesNs).hasSize(1);
    }

    @Test
    void devicesScanForTheGatewayAndAStrangerIsNeverAdmitted() throws IOException {
        String text = TWENTY.replace(
                        "superframe = \"10ms\"",
                        "superframe = \"11ms\"\nscan_channels = [11, 15, 20, 25]\naddressing = \"short\"")
                + "\n[[node]]\nname = \"X\"\nrole = \"sensor\"\nposition = [1, 1]\nplanned = false";

        Summary summary = simulation(text, new RunOptions(), 3000).run();

        assertThat(summary.devices())
                .allMatch(device -> device.joined() != device.name().equals("X"));
        assertThat(summary.figures().get("refused_requests")).isPositive();
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            octets = 2      | octets = 4               | line 9, key 'lldn.superframe': the 20 slots of 480 us on channel 15 need a superframe of 10368 us
            count = 20      | count = 300              | 255 is the most
            "10ms"          | "1s"                     | drift
            "192us"         | 192                      | line 12, key 'lldn.turnaround'
            [15]            | [15, 15]                 | each once
            octets = 2      | channel = 11             | one of the gateway's channels
            octets = 2      | group = "none"           | no [[lldn.group]]
            octets = 2      | setpoint_period = "1s"   | unknown here
            """)
    void aScenarioThatCannotWorkIsRefusedWithTheReason(String from, String to, String reason) {
        assertThatThrownBy(() -> simulation(TWENTY.replace(from, to), new RunOptions(), 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void anOverloadedGroupIsRefused() {
        assertThatThrownBy(() -> simulation(CELL.replace("\"300ms\"", "\"15ms\""), new RunOptions(), 1))
                .hasMessageContaining("the group of Door1 sends 6.00 frames in a superframe, and its slots hold 3");
    }
}
