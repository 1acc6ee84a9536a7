package org.fieldwave.runtime.sim.isa100;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.trial.Trial.Sent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeshTest {
    /** C hears A better than B, and D hangs on C. */
    private static final String DIAMOND = """
            protocol = "isa100"
            node = [
              { name = "GW", role = "gateway" },
              { name = "A", role = "router" },
              { name = "B", role = "router", start = "15s" },
              { name = "C", role = "router", period = "1s", setpoint_period = "4s" },
              { name = "D", role = "io", period = "2s", unit = "bar", output = true, downlink_graph = false, scan = "active" },
            ]
            link = [
              { between = ["GW", "A"] }, { between = ["GW", "B"] },
              { between = ["A", "C"] }, { between = ["B", "C"], level_dbm = -89 }, { between = ["C", "D"] },
            ]
            [isa100]
            superframe_slots = 35
            common_slots = 7
            report_period = "10s"
            """;

    private static String address(Trial trial, String tag) {
        Sent request = trial.frames("application.messages.0.value.tag", tag).getFirst();
        return trial.frames("link.dst", request.get("link.src")).stream()
                .map(frame -> frame.get("application.messages.0.value.address"))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private static List<String> receivers(Trial trial, String sender, int fromSeconds, int untilSeconds) {
        return trial.frames("application.messages.0.service", "publish").stream()
                .filter(frame -> frame.is("link.src", sender)
                        && frame.ns() > fromSeconds * 1e9
                        && frame.ns() < untilSeconds * 1e9)
                .map(frame -> frame.get("link.dst"))
                .toList();
    }

    private static void assertWhole(Trial trial) {
        assertThat(trial.summary().delivered())
                .isEqualTo(trial.summary().sent())
                .isPositive();
        assertThat(trial.summary().duplicates()).isZero();
    }

    @Test
    void failsOverFromTheFirstNeighbourToTheSecond() throws IOException {
        Trial trial = Trial.of(DIAMOND + Trial.event("100s", "fail", "A"), Trial.seconds(180));
        String a = address(trial, "A");
        String b = address(trial, "B");
        String c = address(trial, "C");

        assertThat(receivers(trial, c, 70, 100)).containsOnly(a);
        assertThat(receivers(trial, c, 100, 103)).startsWith(a).contains(b);
        assertThat(receivers(trial, c, 130, 180)).containsOnly(b);
        assertWhole(trial);
        assertThat(trial.figure("failovers")).isPositive();
        assertThat(trial.figure("joins")).isEqualTo(4);
        assertThat(trial.notes()).singleElement().asString().contains("A does not answer");
    }

    @Test
    void mixesGraphAndSourceRoutesToDeliverAHostsSetpoint() throws IOException {
        Simulation simulation = new Simulation(new Scenario("diamond", DIAMOND), Trial.seconds(100));
        List<CompletableFuture<Boolean>> results = new ArrayList<>();
        simulation.at(
                Duration.ofSeconds(90),
                () -> Stream.of("d", "B", "nobody")
                        .forEach(tag -> results.add(simulation.gateway().writeSetpoint(tag, 42.5))));

        simulation.run();
        Trial trial = Trial.of(DIAMOND, Trial.seconds(100));
        String c = address(trial, "C");

        assertThat(results).extracting(CompletableFuture::join).containsExactly(true, false, false);
        assertThat(simulation.gateway().values())
                .anyMatch(value -> value.device().equals("D")
                        && value.variable().equals("setpoint")
                        && value.value() == 42.5
                        && value.unit().equals("bar"));
        assertThat(trial.frames("link.route.entries", "[graph " + Integer.parseInt(c, 16) + ", " + c + "]"))
                .isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource({"slotted, 10ms, 1, false", "slow, 12ms, 2, true", "hybrid, 12ms, 5, true"})
    void formsWithEachKindOfHopping(String hopping, String slot, int pattern, boolean encrypted) throws IOException {
        String settings =
                "hopping = '%s'\nslot = '%s'\npattern = %d\nlink_encryption = %b\nchannels = [11, 13, 15, 20]\n"
                        .formatted(hopping, slot, pattern, encrypted);

        Trial trial = Trial.of(DIAMOND + settings, Trial.seconds(150).loss(0.1));

        assertThat(trial.absent()).isEmpty();
        assertWhole(trial);
        assertThat(trial.frames().stream().map(Sent::channel).distinct()).containsExactlyInAnyOrder(11, 13, 15, 20);
        assertThat(trial.frames("link.encrypted", "true").isEmpty()).isNotEqualTo(encrypted);
        assertThat(trial.frames("link.mic", "bad")).isEmpty();
        assertThat(trial.frames("link.type", "data").stream()
                        .filter(frame -> frame.get("link.slow_hop_offset").isEmpty())
                        .findAny()
                        .isEmpty())
                .isEqualTo(hopping.equals("slow"));
    }

    @ParameterizedTest
    @ValueSource(ints = {23, -14})
    void findsItsSlotAgainWithinASlowHop(int shiftMs) throws IOException {
        Trial trial =
                Trial.of(DIAMOND + Trial.event("90s", "shift-clock", "D") + "by_ms = " + shiftMs, Trial.seconds(120));

        assertThat(trial.frames("link.type", "ack"))
                .anyMatch(frame -> !frame.get("link.slow_hop_offset").isEmpty());
        assertThat(trial.figure("out_of_step")).isEqualTo(1);
        assertThat(trial.figure("joins")).isEqualTo(4);
        assertWhole(trial);
    }

    @Test
    void aFlushDropsADeadRouterFromTheCandidates() throws IOException {
        Trial trial = Trial.of(
                DIAMOND + Trial.event("80s", "fail", "B") + Trial.event("95s", "flush-candidates", "C"),
                Trial.seconds(120));
        String b = address(trial, "B");
        String c = address(trial, "C");
        List<Sent> reports = trial.frames("application.messages.0.name", "discovery-alert").stream()
                .filter(frame -> frame.is("network.src", c))
                .toList();

        assertThat(reports.stream().filter(frame -> frame.ns() > 81e9 && frame.ns() < 95e9))
                .isNotEmpty()
                .allMatch(frame -> frame.get("application").contains("address=" + b));
        assertThat(reports.getLast().get("application"))
                .contains("address=" + address(trial, "A"))
                .doesNotContain("address=" + b);
    }

    @ParameterizedTest
    @ValueSource(strings = {"GW", "C"})
    void formsAgainAfterARestart(String node) throws IOException {
        Trial trial = Trial.of(
                DIAMOND + Trial.event("60s", "fail", node) + Trial.event("65s", "return", node), Trial.seconds(260));

        assertThat(trial.absent()).isEmpty();
        assertThat(trial.values("D", "pv").getLast().timeNs()).isGreaterThan(255_000_000_000L);
        assertThat(trial.summary().duplicates()).isZero();
    }

    /** Without the gateway, routers must not keep each other's hopes up, one hop after another. */
    @Test
    void allThatAreCutOffGiveUpTogether() throws IOException {
        String line = """
                protocol = "isa100"
                node = [{ name = "R0", role = "gateway" }, { name = "R", role = "router", count = 6 }]
                """
                + IntStream.range(0, 6)
                        .mapToObj(n -> "[[link]]\nbetween = ['R%d', 'R%d']\n".formatted(n, n + 1))
                        .collect(Collectors.joining());
        Trial before = Trial.of(line, Trial.seconds(400));
        Trial after = Trial.of(line + Trial.event("400s", "fail", "R0"), Trial.seconds(520));

        assertThat(before.absent()).isEmpty();
        assertThat(after.absent()).hasSize(6);
    }

    @Test
    void survivesTheLossOfABackboneRouter() throws IOException {
        String text = DIAMOND.replace("\"A\", role = \"router\"", "\"A\", role = \"backbone-router\"")
                .replace("[\"B\", \"C\"]", "[\"GW\", \"C\"]");

        Trial trial = Trial.of(text + Trial.event("100s", "fail", "A"), Trial.seconds(150));

        assertThat(trial.absent()).isEmpty();
        assertThat(trial.figure("failovers")).isPositive();
        assertWhole(trial);
    }

    /** Values must not wait behind the management traffic that forms the mesh, or that mends it. */
    @Test
    void fiftyDevicesDeliverUnderLossWhileTheyFormAndLoseARouter() throws IOException {
        String text = Trial.text("isa100-mesh") + Trial.event("240s", "fail", "TT16");
        Summary summary = new Simulation(
                        new Scenario("mesh", text), Trial.seconds(330).loss(0.1).seed(9))
                .run();

        assertThat(summary.joined()).isEqualTo(49);
        assertThat(summary.figures()).containsEntry("joins", 50L).containsEntry("out_of_step", 0L);
        assertThat(summary.sent()).isGreaterThan(1200);
        assertThat((double) summary.delivered() / summary.sent()).isGreaterThanOrEqualTo(0.999);
        assertThat(summary.latency().maxMs()).isLessThan(15_000);
        assertThat(summary.duplicates()).isZero();
    }
}
