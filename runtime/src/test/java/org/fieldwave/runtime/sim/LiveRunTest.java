package org.fieldwave.runtime.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import org.fieldwave.runtime.sim.world.LiveSetup;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.Tuning;
import org.junit.jupiter.api.Test;

/** Two nodes, each on a stand-in radio of its own, whose medium runs in slow motion so that a busy machine keeps up. */
class LiveRunTest {
    private static final Scenario SCENARIO = Scenario.builtIn("wirelesshart-small");

    private static Simulation live(Radio radio, String... nodes) {
        LiveSetup setup = new LiveSetup(
                List.of(nodes),
                radio,
                (rateHz, centerHz) -> Tuning.of(rateHz, centerHz).withGain(Gain.parse("0")));
        String text = SCENARIO.text().replace("network_id = 1", "channels = [11, 15, 20, 25]");
        return new Simulation(
                new Scenario("live", text), new RunOptions().live(setup).duration(Duration.ofSeconds(40)));
    }

    private static Radio open(String serial, String medium) {
        assumeTrue(!Radio.find("driver=standin").isEmpty(), "the stand-in radio is not built");
        return Radio.open("driver=standin,wait=1,speed=0.4,serial=" + serial + ",medium=" + medium);
    }

    @Test
    void aDeviceJoinsAndPublishesWithAcknowledgementsOnTime() throws Exception {
        String medium = UUID.randomUUID().toString();
        try (Radio first = open("A", medium);
                Radio second = open("B", medium)) {
            Simulation gateway = live(first, "A");
            Simulation device = live(second, "B");
            gateway.gateway().subscribe(_ -> List.of(gateway, device).forEach(Simulation::stop));
            FutureTask<Summary> deviceRun = new FutureTask<>(device::run);
            Thread.ofPlatform().start(deviceRun);

            Summary atGateway = gateway.run();

            assertThat(atGateway.delivered()).isPositive();
            for (Summary summary : List.of(atGateway, deviceRun.get())) {
                assertThat(summary.joined()).isEqualTo(1);
                assertThat(summary.figures().get("ack_delay_min_ns")).isBetween(900_000L, 1_100_000L);
                assertThat(summary.figures().get("ack_delay_max_ns")).isBetween(900_000L, 1_100_000L);
            }
        }
    }

    @Test
    void aNodeThatTheScenarioLacksIsRefused() {
        try (Radio radio = open("A", UUID.randomUUID().toString())) {
            assertThatThrownBy(() -> live(radio, "E")).hasMessageContaining("no node called 'E'");
        }
    }
}
