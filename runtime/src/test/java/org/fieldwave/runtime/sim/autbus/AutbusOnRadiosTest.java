package org.fieldwave.runtime.sim.autbus;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.world.LiveSetup;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.Tuning;
import org.fieldwave.upper.gateway.ProcessValue;
import org.junit.jupiter.api.Test;

/** Two nodes, each on a stand-in radio whose time passes slowly enough for a busy machine. */
class AutbusOnRadiosTest {
    private static final int VALUES = 20;

    private static Radio open(String serial) throws IOException {
        return Radio.open("driver=standin,wait=1,speed=0.025,serial=" + serial + ",medium=autbus"
                + ProcessHandle.current().pid());
    }

    private static Simulation node(String name, Radio radio) {
        LiveSetup setup = new LiveSetup(
                List.of(name),
                radio,
                (rateHz, centerHz) -> Tuning.of(rateHz, centerHz).withGain(Gain.parse("0")));
        return new Simulation(
                Scenario.builtIn("autbus-fast"), new RunOptions().live(setup).duration(Duration.ofSeconds(3)));
    }

    @Test
    void aTerminalNodeJoinsAndItsValuesArrive() throws Exception {
        try (Radio first = open("A");
                Radio second = open("B");
                ExecutorService thread = Executors.newSingleThreadExecutor()) {
            Simulation manager = node("controller", first);
            Simulation terminal = node("axis2", second);
            List<ProcessValue> values = new ArrayList<>();
            manager.gateway().subscribe(value -> {
                values.add(value);
                if (values.size() == VALUES) {
                    manager.stop();
                    terminal.stop();
                }
            });

            Future<Summary> ofTerminal = thread.submit(terminal::run);
            Summary ofManager = manager.run();

            assertThat(values)
                    .hasSizeGreaterThanOrEqualTo(VALUES)
                    .allMatch(value -> value.device().equals("axis2"));
            assertThat(ofManager.duplicates() + ofManager.corrupt()).isZero();
            assertThat(ofTerminal.get().joined()).isEqualTo(1);
        }
    }
}
