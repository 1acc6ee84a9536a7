package org.fieldwave.runtime.sim.lldn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.trial.LiveTrial;
import org.fieldwave.runtime.sim.trial.Trial;
import org.junit.jupiter.api.Test;

class LldnOnRadiosTest {
    @Test
    void aSensorGoesFromDiscoveryToOnlineAndIsRead() throws Exception {
        String one = Trial.text("lldn-20").replace("count = 20", "count = 1");

        List<Summary> runs = LiveTrial.until(reading -> reading.value() >= 20, one, 0.5, "G", "S1");

        Summary gateway = runs.getFirst();
        Summary sensor = runs.getLast();
        assertThat(gateway.joined()).isOne();
        assertThat(gateway.delivered()).isPositive();
        assertThat(gateway.corrupt() + gateway.duplicates()).isZero();
        assertThat(sensor.onTheirWay()).isGreaterThan(20);
        assertThat(sensor.sent()).as("it cannot know what arrived").isZero();
    }
}
