package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.ManualExample;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.gateway.ProcessValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApplicationsTest {
    private static final Scenario SERVICES = Scenario.builtIn("wirelesshart-services");

    @Test
    void everyServiceWorksOverALossyNetwork() throws IOException {
        List<String> notes = new ArrayList<>();
        Simulation simulation =
                new Simulation(SERVICES, new RunOptions().loss(0.1).notes(notes::add));

        simulation.run();

        assertThat(String.join("\n", notes))
                .contains(
                        "LT-202 answered a host: 20 read-long-tag {long_tag=LT-202}",
                        "additional_status=000000000001",
                        "VT-102 took a block of 200 octets",
                        "a host fetched a block of 1000 octets from VT-102",
                        "VT-102 sent a block of 300 octets",
                        "GW answered HH: 774 read-network-id {network_id=1}",
                        "TT-101 answered HH: 13 read-tag {tag=TT-101",
                        "FT-201 answered HH: 0 read-unique-id {");
        assertThat(simulation.gateway().values())
                .extracting(ProcessValue::device)
                .containsExactly("FT-201", "LT-202", "TT-101", "VT-102");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"119 00\"|\"119 0\"|key 'event.commands': entry 1 must be",
                "\"774\"|\"70000\"|key 'event.commands': entry 1 must be",
                "device = \"LT-202\"|device = \"LT-9\"|no gateway, device or sub-device called 'LT-9'",
                "by = \"wire\"|by = \"air\"|a sub-device only by wire",
                "\"FT-201\", |\"gw\", |the name 'gw' is taken",
                "node = \"TT-101\"|node = \"HH\"|'HH' is not a field device",
                "trigger_level = 4|#|key 'node.trigger_level': missing"
            })
    void aMistakeInAScenarioIsNamed(String right, String wrong, String expected, @TempDir Path folder)
            throws IOException {
        Path file =
                Files.writeString(folder.resolve("wrong.toml"), SERVICES.text().replace(right, wrong));

        assertThatThrownBy(() -> new Simulation(Scenario.read(file), new RunOptions()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(expected);
    }

    @Test
    void theManualsExampleCompilesAndRuns(@TempDir Path folder) throws IOException, InterruptedException {
        assertThat(ManualExample.run("wirelesshart.md", folder))
                .contains("valve to 75.0", "device=B, variable=pv, value=21.5, unit=degC");
    }
}
