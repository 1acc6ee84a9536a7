package org.fieldwave.runtime.sim.isa100;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.trial.Forger;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.trial.Trial.Sent;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.World;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChainTest {
    private static final String CHAIN = Trial.text("isa100-chain");
    private static final List<Integer> PATTERN =
            List.of(19, 12, 20, 24, 16, 23, 18, 25, 14, 21, 11, 15, 22, 17, 13, 26);

    @Test
    void usesItsSixLinksAndHopsByThePattern() throws IOException {
        Trial trial = Trial.of(CHAIN, Trial.seconds(60));

        assertThat(trial.frames("link.type", "data").stream()
                        .filter(frame -> frame.is("link.key", "subnet") && frame.ns() > 30e9)
                        .map(frame -> frame.get("link.src") + ">" + frame.get("link.dst") + " in " + asn(frame) % 25)
                        .distinct())
                .containsExactlyInAnyOrder(
                        "0003>0004 in 2",
                        "0004>0003 in 3",
                        "0004>0005 in 5",
                        "0005>0004 in 7",
                        "0005>0006 in 8",
                        "0006>0005 in 9");
        assertThat(trial.frames("link.type", "data"))
                .allMatch(frame -> frame.channel() == PATTERN.get((int) (asn(frame) % 16)));
        assertThat(trial.frames("link.route.entries.0", "0005"))
                .as("source routes")
                .isNotEmpty();
        assertThat(trial.frames("link.mic", "bad")).isEmpty();
        assertThat(trial.values("R3", "setpoint")).isNotEmpty();
        assertThat(trial.figure("corrections_by_ack")).isPositive();
        assertThat(trial.figure("corrections_by_advertisement")).isPositive();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void losesNothingAndStaysInStep(int seed) throws IOException {
        Summary summary = new Simulation(
                        Scenario.builtIn("isa100-chain"), Trial.seconds(900).seed(seed))
                .run();

        assertThat(summary.joined()).isEqualTo(3);
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isGreaterThan(1500);
        assertThat(summary.duplicates()).isZero();
        assertThat(summary.figures()).containsEntry("out_of_step", 0L).containsEntry("joins", 3L);
        assertThat(summary.syncErrorNs()).isLessThan(200_000);
    }

    @Test
    void keepsInStepByAdvertisementsAlone() throws IOException {
        String quiet = CHAIN.replace("\"200ms\"", "\"10m\"")
                .replace("\"2s\"", "\"1h\"")
                .replace("\"4s\"", "\"1h\"")
                .replace("[isa100]", "[isa100]\nreport_period = \"1h\"");

        Summary summary = new Simulation(new Scenario("quiet", quiet), Trial.seconds(900)).run();

        assertThat(summary.figures().get("corrections_by_advertisement"))
                .isGreaterThan(4 * summary.figures().get("corrections_by_ack"));
        assertThat(summary.figures()).containsEntry("out_of_step", 0L);
        assertThat(summary.syncErrorNs()).isLessThan(1_000_000);
    }

    @Test
    void forgedAndReplayedFramesAreCountedAndDoNoHarm() throws IOException {
        Isa100Stack stack = new Isa100Stack();
        Settings settings = Settings.parse("forged.toml", CHAIN.substring(CHAIN.indexOf("[isa100]")));
        try (World world = new World(settings, stack.roles(), new RunOptions())) {
            Air air = Air.of(world);
            stack.build(world, station -> new Forger(air.newTransceiver(station), world.newRandom()));
            world.seal();
            world.loop().runUntil(300_000_000_000L);
            Ledger ledger = world.ledger();
            ledger.closeAndDrain();

            assertThat(ledger.figures().get("unauthentic")).isGreaterThan(50);
            assertThat(ledger.figures().get("malformed")).isPositive();
            assertThat(ledger.total(Flow::delivered))
                    .isEqualTo(ledger.total(Flow::sent))
                    .isGreaterThan(400);
            assertThat(ledger.corrupt() + ledger.duplicates()).isZero();
            assertThat(world.census().syncErrorNs()).isLessThan(200_000);
        }
    }

    @Test
    void neverAdmitsTheWrongJoinKey() throws IOException {
        String own = "join_key = \"ffeeddccbbaa99887766554433221100\"";
        Trial trial = Trial.of(CHAIN.replace("role = \"io\"", "role = \"io\"\n" + own), Trial.seconds(90));

        assertThat(trial.absent()).containsExactly("R3");
        assertThat(trial.notes())
                .singleElement()
                .asString()
                .contains("wrong join key")
                .doesNotContain("ffee");
        assertThat(trial.figure("joins")).isEqualTo(2);
    }

    @Test
    void refusesAContractThatItsLinksCannotCarry() throws IOException {
        Trial trial =
                Trial.of(CHAIN.replace("period = \"2s\"\nsetpoint", "period = \"250ms\"\nsetpoint"), Trial.seconds(40));

        assertThat(trial.notes()).singleElement().asString().contains("R3 gets no contract");
        assertThat(trial.values("R3", "pv")).isEmpty();
        assertThat(trial.values("R2", "pv")).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            slot = "10ms"        | slot = "11ms"                    | line 15, key 'isa100.slot': must be "10ms" or "12ms"
            hopping = "slotted"  | hopping = "slow"                 | key 'isa100.common_slots': is the length of a slow hop
            pattern = 1          | pattern = 3;channels = [11, 12]  | key 'isa100.channels': has no channel of pattern 3
            pattern = 1          | pattern = 3                      | key 'isa100.scan_channels': must list a channel of the common slots
            pattern = 1          | ack_delay = "5ms"                | key 'isa100.ack_delay': must be at most
            eeff"                | ee"                              | key 'isa100.join_key': a key is 32 hex digits
            receive_slot = 7     | receive_slot = 2                 | key 'node.receive_slot': slot 2 already belongs to GW
            receive_slot = 7     | unit = "bar"                     | key 'node.receive_slot': missing
            period = "2s"        | period = "100ms";setpoint_period_ = 1 | key 'node.setpoint_period_': unknown here
            setpoint_period = "4s" | setpoint_period = "100ms";count = 9 | the backbone routers can take 48.0
            """)
    void refusesAFaultyScenarioByLineAndKey(String good, String bad, String message) {
        Scenario scenario = new Scenario(
                "chain.toml",
                CHAIN.replace(good, bad.replace(';', '\n')).replace("[\"R2\", \"R3\"]", "[\"R2\", \"GW\"]"));

        assertThatThrownBy(() -> new Simulation(scenario, new RunOptions()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static long asn(Sent frame) {
        return Long.parseLong(frame.get("link.asn"));
    }
}
