package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.runtime.Receiver;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WirelessHartNetworkTest {
    private static final String SMALL = Scenario.builtIn("wirelesshart-small").text();
    private static final String BIOREACTOR =
            Scenario.builtIn("wirelesshart-bioreactor").text();

    private static String event(int seconds, String action, String node) {
        return "\n[[event]]\nat = %d\naction = \"%s\"\nnode = \"%s\"\n".formatted(seconds, action, node);
    }

    private static Simulation simulation(String text, int seconds, RunOptions options) {
        return new Simulation(new Scenario("test", text), options.duration(Duration.ofSeconds(seconds)));
    }

    private static Summary run(String text, int seconds, RunOptions options) throws IOException {
        return simulation(text, seconds, options).run();
    }

    private static void assertPerfect(Summary summary, long leastSent) {
        assertThat(summary.joined()).isEqualTo(summary.devices().size());
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isGreaterThan(leastSent);
        assertThat(summary.duplicates() + summary.corrupt() + summary.deadlineMisses())
                .isZero();
    }

    /** Runs, and checks that every device's values arrive in the last half minute. */
    private static Summary runAndSeeAllAtTheEnd(String text, int seconds, int devices) throws IOException {
        Simulation simulation = simulation(text, seconds, new RunOptions().loss(0.1));
        Set<String> heard = new HashSet<>();
        simulation.at(
                Duration.ofSeconds(seconds - 30),
                () -> simulation.gateway().subscribe(value -> heard.add(value.device())));
        Summary summary = simulation.run();
        assertThat(heard).hasSize(devices);
        assertThat(summary.duplicates()).isZero();
        return summary;
    }

    @Test
    void theSmallNetworkFormsAndDeliversThroughTheRealModem() throws IOException {
        Summary summary = run(SMALL, 25, new RunOptions().medium(RunOptions.Medium.IQ));

        assertPerfect(summary, 20);
        assertThat(summary.figures()).containsEntry("most_hops", 2L);
        assertThat(summary.syncErrorNs()).isLessThan(100_000);
    }

    @Test
    void aWideRecordingDecodesToTheFramesThatWereSent(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("air.sigmf-meta");
        List<String> sent = new ArrayList<>();
        new Simulation(
                        Scenario.builtIn("wirelesshart-small"),
                        new RunOptions()
                                .duration(Duration.ofMillis(400))
                                .sampleFile(file)
                                .frames(frame -> sent.add(
                                        frame.channel() + " " + HexFormat.of().formatHex(frame.toByteArray()))))
                .run();

        assertThat(new Receiver().read(file))
                .extracting(frame ->
                        frame.channel().orElseThrow() + " " + HexFormat.of().formatHex(frame.psdu()))
                .hasSizeGreaterThan(3)
                .isEqualTo(sent);
    }

    @Test
    void theBioreactorDeliversValuesAndSetpointsThroughLossOnAScheduleWithoutConflicts() throws IOException {
        Set<Long> used = new HashSet<>();
        Dlpdu dlpdu = new Dlpdu();
        Summary summary = run(BIOREACTOR, 420, new RunOptions().loss(0.1).frames(frame -> {
                    if (dlpdu.wrap(frame)
                            && dlpdu.type() == DlpduType.DATA
                            && dlpdu.priority() == Priority.PROCESS_DATA) {
                        assertThat(used.add(frame.startNs() / 10_000_000 * 32 + frame.channel()))
                                .isTrue();
                    }
                }));

        assertPerfect(summary, 2500);
        assertThat(summary.figures()).containsEntry("with_two_parents", 18L);
        assertThat(summary.figures().get("busiest_node_percent")).isLessThanOrEqualTo(50);
    }

    @Test
    void theSecondParentCarriesOnWhenARouterFails() throws IOException {
        for (String router : List.of("B", "C")) {
            Summary summary =
                    runAndSeeAllAtTheEnd(SMALL + event(120, "fail", router) + event(180, "return", router), 260, 3);

            Summary.Device behind = summary.devices().getLast();
            assertThat(behind.delivered())
                    .isGreaterThanOrEqualTo(behind.sent() - 1)
                    .isGreaterThan(55);
        }
    }

    @Test
    void theNetworkHealsAroundALostAccessPoint() throws IOException {
        Summary summary = runAndSeeAllAtTheEnd(BIOREACTOR + event(300, "fail", "AP1"), 500, 18);

        assertThat(summary.joined()).isEqualTo(18);
    }

    @ParameterizedTest
    @ValueSource(strings = {"B", "C"})
    void setpointsPassADeadRouterByTheirSecondPath(String router) throws IOException {
        String valve =
                SMALL.replace("role = \"sensor\"\nperiod = \"4s\"", "role = \"actuator\"\nsetpoint_period = \"1s\"");
        Summary.Device behind = run(valve + event(100, "fail", router), 160, new RunOptions().loss(0.1))
                .devices()
                .getLast();

        assertThat(behind.delivered()).isEqualTo(behind.sent()).isGreaterThan(130);
    }

    @ParameterizedTest
    @CsvSource({"60, 1", "960, 2"})
    void aGatewayThatIsBackWithinAQuarterOfAnHourNeedsNoNewJoins(int outageSeconds, int joins) {
        String text =
                SMALL.replace("\"gateway\"", "\"access-point\"") + "\n[[node]]\nname = \"G\"\nrole = \"gateway\"\n";
        NonceWatch nonces = new NonceWatch();
        Rig rig = new Rig(
                text + event(40, "fail", "G") + event(40 + outageSeconds, "return", "G"),
                new RunOptions().frames(nonces));
        rig.runUntil(outageSeconds + 100);
        Set<String> heard = new HashSet<>();
        rig.world.gateway().subscribe(value -> heard.add(value.device()));
        rig.runUntil(outageSeconds + 110);

        assertThat(heard).hasSize(3);
        Command statistics = rig.askManager(CommandType.READ_DEVICE_STATISTICS.request(
                Values.of(Field.UNIQUE_ID, Plant.uniqueId(rig.station("D")))));
        assertThat(statistics.values().orElseThrow().get(Field.JOINS)).isEqualTo(joins);
    }

    @Test
    void aStandbyTakesOverAndAdmitsALateDevice() throws IOException {
        String managers = "\n[[node]]\nname = \"M\"\nrole = \"manager\"\ncount = 2\n";
        String late = SMALL.replace("period = \"4s\"", "period = \"4s\"\nstart = 60");

        assertPerfect(runAndSeeAllAtTheEnd(late + managers + event(40, "fail", "M1"), 130, 3), 200);
    }

    @Test
    void allJoinAgainUnderNewKeysWhenTheGatewayRestarts() throws IOException {
        assertThat(runAndSeeAllAtTheEnd(SMALL + event(40, "fail", "A") + event(45, "return", "A"), 180, 3)
                        .joined())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aManagerKilledAgainAndAgainUsesNoCounterTwice(int seed) throws IOException {
        StringBuilder text = new StringBuilder(SMALL + "\n[[node]]\nname = \"M\"\nrole = \"manager\"\n");
        RandomGenerator random = new SplittableRandom(seed);
        for (int ms = 1000; ms < 30_000; ms += random.nextInt(400, 1500)) {
            text.append(event(0, "fail", "M").replace("at = 0", "at = " + ms / 1e3));
            text.append(event(0, "return", "M").replace("at = 0", "at = " + (ms + 10) / 1e3));
        }
        NonceWatch nonces = new NonceWatch();

        assertPerfect(run(text.toString(), 150, new RunOptions().seed(seed).frames(nonces)), 100);
        assertThat(nonces.fromManager()).isGreaterThan(20);
    }

    @Test
    void everyKeyChangesWithoutLosingAValue() throws IOException {
        Set<Long> gatewayCounters = new TreeSet<>();
        Dlpdu dlpdu = new Dlpdu();
        Npdu npdu = new Npdu();
        Summary summary = run(
                SMALL.replace("network_id = 1", "key_lifetime = \"1m\""),
                300,
                new RunOptions().loss(0.1).frames(frame -> {
                    if (dlpdu.wrap(frame)
                            && dlpdu.type() == DlpduType.DATA
                            && npdu.wrap(dlpdu)
                            && npdu.destination() == Address.GATEWAY) {
                        gatewayCounters.add(npdu.counter());
                    }
                }));

        assertPerfect(summary, 600);
        assertThat(gatewayCounters).as("counters start again with each key").allMatch(counter -> counter < 140);
    }

    @Test
    void aWrongJoinKeyIsNeverAdmitted() throws IOException {
        Summary summary = run(
                SMALL.replace("period = \"4s\"", "join_key = \"ffffffffffffffffffffffffffffffff\""),
                200,
                new RunOptions());

        assertThat(summary.devices()).extracting(Summary.Device::joined).containsExactly(true, true, false);
        assertThat(summary.figures().get("packets_rejected")).isPositive();
    }

    @Test
    void aBlacklistedChannelIsNeverUsedAndWiFiIsSurvived() throws IOException {
        Set<Integer> channels = new TreeSet<>();
        Summary summary = run(
                SMALL.replace("network_id = 1", "channels = [11, 15, 16, 20, 21, 24, 25]")
                        + "[[interferer]]\nwifi_channel = 6\nduty = 0.5",
                120,
                new RunOptions().frames(frame -> channels.add(frame.channel())));

        assertPerfect(summary, 150);
        assertThat(channels).containsExactly(11, 15, 16, 20, 21, 24, 25);
    }
}
