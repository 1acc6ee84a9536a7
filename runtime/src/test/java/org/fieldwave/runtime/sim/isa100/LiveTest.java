package org.fieldwave.runtime.sim.isa100;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.trial.LiveTrial;
import org.fieldwave.sdr.Radio;
import org.junit.jupiter.api.Test;

class LiveTest {
    /** On one channel, so that the scan is short. */
    private static final String PLANT = """
            protocol = "isa100"
            node = [
              { name = "GW", role = "gateway" },
              { name = "BR", role = "backbone-router" },
              { name = "D", role = "io", period = "500ms" },
            ]
            [isa100]
            channels = [15]
            superframe_slots = 12
            common_slots = 6
            """;

    @Test
    void aDeviceJoinsThroughABackboneRouterWithAcknowledgementsOnTime() throws Exception {
        List<Summary> summaries = LiveTrial.until(_ -> true, PLANT, 0.4, "GW,BR", "D");

        assertThat(summaries.getFirst().delivered()).isPositive();
        for (Summary summary : summaries) {
            assertThat(summary.joined()).isEqualTo(1);
            assertThat(summary.figures().get("ack_delay_min_ns")).isBetween(862_000L, 882_000L);
            assertThat(summary.figures().get("ack_delay_max_ns")).isBetween(862_000L, 882_000L);
        }
    }

    @Test
    void aBackboneRouterNeedsItsGatewayInTheSameRun() {
        try (Radio radio = LiveTrial.open("medium=" + UUID.randomUUID())) {
            assertThatThrownBy(() -> LiveTrial.simulation(PLANT, radio, "BR")).hasMessageContaining("--node GW,BR");
        }
    }
}
