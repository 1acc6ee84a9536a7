package org.fieldwave.runtime.sim.isa100;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProvisioningTest {
    private static final String PLANT = Trial.text("isa100-provisioning");
    private static final String OWN_KEY = "provisioning_key = \"ffeeddccbbaa99887766554433221100\"\n";

    @Test
    void blankDevicesAreProvisionedOnceAndThenJoin() throws IOException {
        Trial trial = Trial.of(PLANT, Trial.seconds(150).loss(0.1));

        assertThat(trial.notes()).hasSize(3).allMatch(note -> note.endsWith("is provisioned for subnet 0300"));
        assertThat(trial.figure("provisioned")).isEqualTo(3);
        assertThat(trial.figure("joins"))
                .as("PT joins again after the tool has gone")
                .isEqualTo(4);
        assertThat(trial.absent()).isEmpty();
        assertThat(trial.summary().devices())
                .allMatch(device -> device.delivered() > 0)
                .as("PT may hold a value when it loses power")
                .allMatch(device ->
                        device.sent() - device.delivered() <= (device.name().equals("PT") ? 1 : 0));
        assertThat(trial.frames("application.messages.2.value.subnet", "0300"))
                .isNotEmpty()
                .allMatch(frame -> frame.is("link.subnet_id", "0001") && frame.is("link.provisioning", "true"));
        assertThat(trial.frames("link.mic", "bad")).isEmpty();
    }

    @Test
    void aProvisioningKeyHidesTheExchangeAndShutsOthersOut() throws IOException {
        String text = PLANT.replace("[isa100]\n", "[isa100]\n" + OWN_KEY)
                .replace("unit = \"kPa\"\n", OWN_KEY.replace("ffee", "0000"));
        Trial trial = Trial.of(text, Trial.seconds(85));

        assertThat(trial.absent()).containsExactly("PT");
        assertThat(trial.notes()).anyMatch(note -> note.endsWith("wrong join key for subnet 0001"));
        assertThat(trial.frames("link.provisioning", "true").stream().map(frame -> frame.get("transport.mic")))
                .contains("no-key")
                .doesNotContain("ok");
    }

    @Test
    void twoProvisionersMayShareTheWork() throws IOException {
        Trial trial = Trial.of(
                PLANT.replace("[120, 20]", "[120, 20]\ncount = 2\nstep = [10, 0]")
                        .replace("node = \"TOOL\"", "node = \"TOOL1\""),
                Trial.seconds(85));

        assertThat(trial.figure("provisioned")).isEqualTo(3);
        assertThat(trial.absent()).isEmpty();
    }

    @Test
    void provisioningOutlastsTheRunInAStateFolder(@TempDir Path state) throws IOException {
        Trial first = Trial.of(PLANT, Trial.seconds(20).stateFolder(state));
        Trial second = Trial.of(PLANT, Trial.seconds(85).stateFolder(state));

        assertThat(first.figure("provisioned")).isEqualTo(3);
        assertThat(second.figure("provisioned")).isZero();
        assertThat(second.absent()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            role = "provisioner" | role = "io"                | key 'node.provisioned': nothing could provision it
            subnet_id = 0x0300   | subnet_id = 1              | key 'isa100.subnet_id': 1 is the provisioner's
            subnet_id = 0x0300   | provisioning_key = "00"    | key 'isa100.provisioning_key': a key is 32 hex digits
            unit = "kPa"         | join_key = "00"            | key 'node.join_key': a device that is not provisioned has none
            """)
    void refusesAFaultyScenario(String good, String bad, String message) {
        Scenario scenario = new Scenario("plant.toml", PLANT.replace(good, bad));

        assertThatThrownBy(() -> new Simulation(scenario, new RunOptions()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
