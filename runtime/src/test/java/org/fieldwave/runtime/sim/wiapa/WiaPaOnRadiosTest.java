package org.fieldwave.runtime.sim.wiapa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.trial.LiveTrial;
import org.fieldwave.runtime.sim.trial.Trial;
import org.junit.jupiter.api.Test;

class WiaPaOnRadiosTest {
    @Test
    void aHeadAndAMemberJoinAndAnAggregateArrives() throws Exception {
        List<Summary> runs = LiveTrial.until(_ -> true, Trial.text("wiapa-small"), 0.5, "GW", "R", "A");

        Summary gateway = runs.getFirst();
        assertThat(gateway.devices())
                .filteredOn(Summary.Device::joined)
                .extracting(Summary.Device::name)
                .containsExactly("R", "A");
        assertThat(gateway.figures().get("aggregated_values")).isPositive();
        assertThat(gateway.corrupt() + gateway.duplicates()).isZero();
        assertThat(runs).allMatch(run -> run.figures().get("acks_heard") > 0);
    }
}
