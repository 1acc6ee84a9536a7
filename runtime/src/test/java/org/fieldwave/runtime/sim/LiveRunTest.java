package org.fieldwave.runtime.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import org.fieldwave.runtime.sim.trial.LiveTrial;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.sdr.Radio;
import org.junit.jupiter.api.Test;

class LiveRunTest {
    private static final String SMALL =
            Trial.text("wirelesshart-small").replace("network_id = 1", "channels = [11, 15, 20, 25]");

    @Test
    void aDeviceJoinsAndPublishesWithAcknowledgementsOnTime() throws Exception {
        List<Summary> runs = LiveTrial.until(_ -> true, SMALL, 0.4, "A", "B");

        assertThat(runs.getFirst().delivered()).isPositive();
        for (Summary summary : runs) {
            assertThat(summary.joined()).isEqualTo(1);
            assertThat(summary.figures().get("ack_delay_min_ns")).isBetween(900_000L, 1_100_000L);
            assertThat(summary.figures().get("ack_delay_max_ns")).isBetween(900_000L, 1_100_000L);
        }
    }

    @Test
    void aNodeThatTheScenarioLacksIsRefused() {
        try (Radio radio = LiveTrial.open("medium=" + UUID.randomUUID())) {
            assertThatThrownBy(() -> LiveTrial.simulation(SMALL, radio, "E"))
                    .hasMessageContaining("no node called 'E'");
        }
    }
}
