package org.fieldwave.runtime.sim.wiapa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.trial.Forger;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.gateway.ProcessValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Wrong keys, forged frames, lost nodes, and scenarios that cannot work. */
class TroubleTest {
    private static final String SMALL = Trial.text("wiapa-small");
    private static final long SUPERFRAME_NS = 64 * 7_680_000L;
    private static final String TWIN = "[[node]]\nname = \"T\"\nrole = \"redundant-head\"\n";
    private static final String JAMMER = "[[interferer]]\nchannels = [15]\nduty = 1\nfrom = \"10s\"\nuntil = \"18s\"\n";

    @Test
    void aWrongJoinKeyIsNeverAdmitted() throws IOException {
        Trial trial = Trial.of(
                SMALL + "[[node]]\nname = \"X\"\nrole = \"field\"\njoin_key = \"" + "5a".repeat(16) + "\"",
                Trial.seconds(40));

        assertThat(trial.absent()).containsExactly("X");
        assertThat(trial.figure("joins_refused")).isGreaterThan(1);
        assertThat(trial.notes()).singleElement().asString().contains("X is refused", "join key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GW", "R", "A"})
    void theNetworkFormsAgainAfterANodeRestarts(String node) throws IOException {
        Trial trial = Trial.of(
                SMALL + Trial.event("10s", "fail", node) + Trial.event("11s", "return", node)
                        + Trial.event("55s", "read", "A") + "attribute = \"restart-count\"",
                Trial.seconds(60));

        assertThat(trial.absent()).isEmpty();
        assertThat(trial.values("A", "a1").reversed().subList(0, 10))
                .extracting(ProcessValue::value)
                .doesNotHaveDuplicates();
        assertThat(trial.summary().delivered()).isGreaterThan(70);
        assertThat(trial.summary().duplicates() + trial.summary().corrupt()).isZero();
        assertThat(trial.notes()).anyMatch(note -> note.endsWith("A restart-count is " + (node.equals("A") ? 1 : 0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"leave", "dismiss"})
    void aRouterThatLeavesSendsItsMembersToAnother(String action) throws IOException {
        String second = "[[node]]\nname = \"S\"\nrole = \"router\"\nstart = \"5s\"";
        Trial trial =
                Trial.of(SMALL.replace("= 64", "= 128") + second + Trial.event("20s", action, "R"), Trial.seconds(45));

        assertThat(trial.absent()).containsExactly("R");
        assertThat(trial.notes()).anyMatch(note -> note.endsWith("R has left the network"));
        assertThat(trial.values("A", "a1").getLast().timeNs()).isGreaterThan(42_000_000_000L);
    }

    @Test
    void aJammerIsNotTakenForADeadHead() throws IOException {
        Trial trial = Trial.of(SMALL + TWIN + JAMMER + "level_dbm = -45", Trial.seconds(40));

        assertThat(trial.figure("takeovers")).isZero();
        assertThat(trial.absent()).isEmpty();
    }

    /** Somewhere in a health period, the redundant head has a report that waits for the dead one. */
    @Test
    void aDeadHeadIsReplacedWithinEightSuperframesWheneverItDies() throws IOException {
        for (int failsMs = 10_000; failsMs < 18_000; failsMs += 500) {
            long failsNs = failsMs * 1_000_000L;
            Trial trial = Trial.of(
                    SMALL + TWIN + Trial.event(failsMs + "ms", "fail", "R"),
                    Trial.seconds(25).seed(failsMs));

            assertThat(trial.frames("link.cluster", "101"))
                    .anyMatch(beacon -> beacon.ns() > failsNs && beacon.ns() < failsNs + 8 * SUPERFRAME_NS);
            assertThat(trial.summary().delivered()).isEqualTo(trial.summary().sent());
        }
    }

    @Test
    void beaconsLeaveAChannelThatWiFiSharesButNotOneThatLosesATenth() throws IOException {
        String twoChannels = SMALL.replace("beacon_channels = [15]", "beacon_channels = [15, 20]")
                .replace("hop_channels = [15]", "hop_channels = [25]");
        Trial lossy = Trial.of(twoChannels, Trial.seconds(60).loss(0.1));
        Trial shared = Trial.of(
                twoChannels + "[[interferer]]\nwifi_channel = 4\nfrom = \"10s\"",
                Trial.seconds(60).loss(0.1));

        assertThat(lossy.figure("channel_changes")).isZero();
        assertThat(shared.frames("link.type", "beacon"))
                .filteredOn(beacon -> beacon.ns() > 50e9)
                .extracting(Trial.Sent::channel)
                .containsOnly(20);
        assertThat(shared.summary().delivered()).isEqualTo(shared.summary().sent());
    }

    @Test
    void aDeviceWithAJoinKeyOfItsOwnIsAdmitted() throws IOException {
        Trial trial = Trial.of(SMALL + "[wiapa.join_keys]\nA = \"" + "5a".repeat(16) + "\"", Trial.seconds(10));

        assertThat(trial.absent()).isEmpty();
    }

    @Test
    void aHeadThatIsReplacedWhileAliveStandsDown() throws IOException {
        String links = Stream.of("GW R", "GW T", "R A", "R B", "T A", "T B")
                .map(pair -> "[[link]]\nbetween = [\"" + pair.replace(" ", "\", \"") + "\"]\nlevel_dbm = "
                        + (pair.contains("T") ? -55 : -65) + "\n")
                .collect(Collectors.joining());
        String weak = "[[link]]\nbetween = [\"R\", \"T\"]\nlevel_dbm = -92\n";
        Trial trial = Trial.of(SMALL + TWIN + links + weak + JAMMER + "level_dbm = -80", Trial.seconds(90));

        assertThat(trial.notes()).singleElement().asString().endsWith("T has taken over from R");
        assertThat(trial.absent()).isEmpty();
        assertThat(trial.frames("link.cluster", "101"))
                .filteredOn(beacon -> beacon.ns() > 80e9)
                .as("one head's beacons")
                .hasSizeBetween(20, 21);
    }

    @Test
    void packetsDieAtTheEndOfTheirLifetime() throws IOException {
        String outage = SMALL + JAMMER;
        Summary patient = Trial.of(outage, Trial.seconds(40)).summary();
        Summary hasty = Trial.of(outage.replace("[wiapa]", "[wiapa]\nlifetime = \"3s\""), Trial.seconds(40))
                .summary();

        assertThat(patient.delivered()).isEqualTo(patient.sent());
        assertThat(patient.latency().maxMs()).isGreaterThan(8000);
        assertThat(hasty.sent() - hasty.delivered()).isGreaterThan(10);
        assertThat(hasty.latency().maxMs()).isLessThan(7000);
    }

    @Test
    void aLoadWithoutSlotsIsRefusedAndTheRestIsCarried() throws IOException {
        Trial trial = Trial.of(
                SMALL + "[[node]]\nname = \"F\"\nrole = \"field\"\ncount = 8\nperiod = \"500ms\"\nstart = \"5s\"",
                Trial.seconds(30));

        assertThat(trial.notes()).anyMatch(note -> note.contains("is refused a period of 500 ms: no slots are left"));
        assertThat(trial.summary().delivered())
                .isEqualTo(trial.summary().sent())
                .isGreaterThan(100);
    }

    @Test
    void forgedAndReplayedFramesAreCountedAndDropped() throws IOException {
        Ledger ledger = runAmongForgeries(SMALL, 1);

        assertThat(ledger.figures().get("unauthentic_frames")).isGreaterThan(20);
        assertThat(ledger.figures().get("malformed_frames")).isPositive();
        assertThat(ledger.total(Flow::delivered)).isGreaterThan(200);
        assertThat(ledger.corrupt() + ledger.duplicates()).isZero();
    }

    /** Without a MIC the damage reaches every parser and every handler. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void forgeriesStopNoNodeEvenWithoutSecurity(int seed) throws IOException {
        String open = Trial.text("wiapa-maintenance")
                        .replace("[wiapa]", "[wiapa]\nsecurity = \"none\"")
                        .replace("link = [", "link = [{ between = [\"H1\", \"R\"] },")
                + "[[node]]\nname = \"R\"\nrole = \"redundant-head\"";

        assertThat(runAmongForgeries(open, seed).total(Flow::delivered)).isPositive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            superframe_slots = 64   | superframe_slots = 96     | key 'wiapa.superframe_slots': must be 64, 128
            role = "router"         | role = "router";count = 3 | key 'wiapa.superframe_slots': 64 slots cannot hold 3 clusters
            role = "router"         | role = "field"            | at least one node must have the role 'router'
            turnaround = "1900us"   | turnaround = "3ms"        | key 'wiapa.turnaround': leaves no room for a frame
            hop_channels = [15]     | hop_channels = [15, 15]   | key 'wiapa.hop_channels': must list at least one channel
            0e0f"                   | 0e"                       | key 'wiapa.join_key': a key is 32 hex digits
            "a1", period = "1s"     | "a1", period = "100ms"    | key 'node.input.period': cannot be scheduled
            "a2"                    | "A1"                      | key 'node.input.name': each object
            name = "B"              | name = "B";head = "A"     | key 'node.head': must name a node whose role is router
            """)
    void aScenarioErrorNamesItsLineAndKey(String old, String replacement, String message) {
        String text = SMALL.replace(old, replacement.replace(';', '\n'));

        assertThatThrownBy(() -> new Simulation(new Scenario("bad.toml", text), new RunOptions()))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("bad.toml, line ")
                .hasMessageContaining(message);
    }

    private static Ledger runAmongForgeries(String text, int seed) throws IOException {
        WiaPaStack stack = new WiaPaStack();
        Settings settings = Settings.parse("forged.toml", text.substring(text.indexOf("\n\n")));
        try (World world = new World(settings, stack.roles(), new RunOptions().seed(seed))) {
            Air air = Air.of(world);
            stack.build(world, station -> new Forger(air.newTransceiver(station), world.newRandom()));
            world.seal();
            world.open();
            world.loop().runUntil(180_000_000_000L);
            return world.ledger();
        }
    }
}
