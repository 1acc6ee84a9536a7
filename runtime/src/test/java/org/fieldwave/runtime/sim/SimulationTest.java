package org.fieldwave.runtime.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The slot engine and the simulator together, under the smallest protocol. */
class SimulationTest {
    static final String STAR = """
            protocol = "star"
            duration = "2m"
            clock_tolerance_ppm = 40
            [[node]]
            name = "hub"
            role = "hub"
            [[node]]
            name = "S"
            role = "sensor"
            count = 3
            """;

    static Summary run(String text, RunOptions options) throws IOException {
        return new Simulation(new Scenario("star.toml", text), options, List.of(new StarStack())).run();
    }

    @Test
    void retriesDeliverEverythingThroughLoss() throws IOException {
        Summary summary = run(STAR, new RunOptions().loss(0.3));

        assertThat(summary.joined()).isEqualTo(3);
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isGreaterThan(300);
        assertThat(summary.duplicates()).isZero();
        assertThat(summary.deadlineMisses()).isZero();
        assertThat(summary.latency().maxMs()).isGreaterThan(300);
        assertThat(summary.syncErrorNs()).isBetween(100L, 100_000L);
    }

    @Test
    void aRunIsAFunctionOfItsSeed() throws IOException {
        Summary first = run(STAR, new RunOptions().loss(0.1).seed(7));

        assertThat(run(STAR, new RunOptions().loss(0.1).seed(7))).isEqualTo(first);
        assertThat(run(STAR, new RunOptions().loss(0.1).seed(8)).latency()).isNotEqualTo(first.latency());
    }

    @Test
    void backOffResolvesCollisionsInASharedSlot() throws IOException {
        Summary shared = run(STAR + "[star]\nshared = true", new RunOptions());

        assertThat(shared.delivered()).isEqualTo(shared.sent()).isGreaterThan(300);
        assertThat(shared.figures().get("frames"))
                .isGreaterThan(run(STAR, new RunOptions()).figures().get("frames") + 100);
    }

    @Test
    void aBusyChannelIsLeftAloneAndHoppingGetsAroundIt() throws IOException {
        Set<Integer> channels = new TreeSet<>();
        Summary summary = run(
                STAR + "[[interferer]]\nwifi_channel = 1\nduty = 1",
                new RunOptions().frames(frame -> channels.add(frame.channel())));

        assertThat(channels).containsExactly(15, 20, 25);
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isGreaterThan(300);
    }

    @Test
    void valuesThatNeverArriveAreLostEvenAtTheVeryEnd() throws IOException {
        Summary summary = run(STAR + "[[event]]\nat = \"110s\"\naction = \"fail\"\nnode = \"hub\"", new RunOptions());

        assertThat(summary.sent() - summary.delivered()).isBetween(27L, 33L);
        assertThat(summary.onTheirWay()).isZero();
    }

    @Test
    void valuesOnTheirWayAtTheEndCountAsNeither() throws IOException {
        Summary summary = run(STAR, new RunOptions().duration(Duration.ofMillis(60_005)));

        assertThat(summary.onTheirWay()).isPositive();
        assertThat(summary.delivered()).isEqualTo(summary.sent());
    }

    @Test
    void aNodeThatFailsComesBackAndOneOutOfRangeNeverJoins() throws IOException {
        Summary summary = run(STAR + """
                        [[link]]
                        between = ["hub", "S1"]
                        [[link]]
                        between = ["hub", "S2"]
                        level_dbm = -95
                        [[event]]
                        at = "20s"
                        action = "fail"
                        node = "s1"
                        [[event]]
                        at = "80s"
                        action = "return"
                        node = "S1"
                        """, new RunOptions());

        assertThat(summary.devices()).extracting(Summary.Device::joined).containsExactly(true, true, false);
        assertThat(summary.devices().get(0).delivered()).isBetween(40L, 60L);
        assertThat(summary.formedNs()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    colour = 3                             | line 11, key 'node.colour': unknown here
                    clock_ppm = "fast"                     | line 11, key 'node.clock_ppm': must be a number
                    clock_ppm = nan                        | line 11, key 'node.clock_ppm': must be a number
                    start = "soon"                         | line 11, key 'node.start': 'soon' is not a duration
                    position = [1, 2, 3, 4]                | line 11, key 'node.position': must be [x]
                    start = 10s                            | line 11, key 'start': not valid TOML
                    [[event]];action = "fail"              | line 11, key 'event.at': missing
                    [[link]];between = ["hub", "S9"]       | line 12, key 'link.between': there is no node called 'S9'
                    [[node]];name = "s2";role = "sensor"   | line 12, key 'node.name': there are two nodes
                    [[node]];name = "X";role = "pump"      | line 13, key 'node.role': 'pump' is not one of hub, sensor
                    [[node]];name = "X";role = "hub"       | line 13, key 'node.role': only one node
                    [link]                                 | line 11, key 'link': must be a list of tables
                    """)
    void anErrorNamesItsLineAndKey(String lines, String message) {
        assertThatThrownBy(() -> run(STAR + lines.replace(';', '\n'), new RunOptions()))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("star.toml, " + message);
    }

    @Test
    void aLaterVersionAndEndlessNestingAreRefused() {
        assertThatThrownBy(() -> run("version = 2\n" + STAR, new RunOptions())).hasMessageContaining("reads version 1");
        assertThatThrownBy(() -> run("a = " + "[".repeat(50_000), new RunOptions()))
                .hasMessageContaining("nest");
    }
}
