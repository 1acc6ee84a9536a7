package org.fieldwave.runtime.sim.wiapa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.Summary;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.junit.jupiter.api.Test;

/** Aggregation, and the large scenario. */
class ClustersTest {
    @Test
    void aHundredDevicesRideOutLossAFailedHeadAndAJammer() throws IOException {
        String sooner = Trial.text("wiapa-clusters")
                .replace("390s", "150s")
                .replace("450s", "175s")
                .replace("510s", "215s");
        List<String> notes = new ArrayList<>();
        Set<Integer> lateChannels = new TreeSet<>();
        MacHeader header = new MacHeader();
        RunOptions options = Trial.seconds(270).loss(0.1).notes(notes::add).frames(frame -> {
            if (frame.startNs() > 240e9 && header.wrap(frame) && header.type() == FrameType.BEACON) {
                lateChannels.add(frame.channel());
            }
        });

        Summary summary = new Simulation(new Scenario("sooner", sooner), options).run();

        assertThat(summary.joined()).isEqualTo(100);
        assertThat(summary.sent()).isGreaterThan(4000);
        assertThat((double) summary.delivered() / summary.sent()).isGreaterThanOrEqualTo(0.999);
        assertThat(summary.duplicates() + summary.corrupt() + summary.deadlineMisses())
                .isZero();
        assertThat(summary.syncErrorNs()).as("a tenth of a slot (8.3.3)").isLessThan(768_000);
        assertThat(notes).anyMatch(note -> note.endsWith("R3 has taken over from H3"));
        assertThat(lateChannels).containsExactly(20);
        assertThat(summary.figures().get("aggregation_frames_saved")).isGreaterThan(summary.delivered());
    }

    @Test
    void theExampleOf656() throws IOException {
        Trial trial = Trial.of(
                Trial.text("wiapa-small")
                        + Trial.event("10s", "read", "R")
                        + "object = \"aggregator1\"\nattribute = \"aggregation-period-s\""
                        + Trial.event("10s", "read", "R")
                        + "object = \"aggregator2\"\nattribute = \"aggregation-period-s\""
                        + Trial.event("10s", "read", "R") + "attribute = \"vcr-table\"",
                Trial.seconds(43));

        assertThat(trial.notes())
                .filteredOn(note -> note.endsWith("R aggregation-period-s is 1"))
                .hasSize(2);
        assertThat(trial.notes())
                .anySatisfy(note -> assertThat(note)
                        .contains(
                                "object=1, period_ms=1000, aggregator=1",
                                "object=2, period_ms=1000, aggregator=2",
                                "object=1, period_ms=4000, aggregator=1",
                                "object=2, period_ms=4000, aggregator=2"));
        // Two VCRs cross the mesh: one merges a1 and b1, the other a2 and b2.
        for (int object = 1; object <= 2; object++) {
            List<Trial.Sent> aggregates = trial.frames("application.vcr_id", "" + (Address.of(101, 0) | object));
            assertThat(aggregates)
                    .extracting(frame -> frame.get("application.parts.0.object"))
                    .containsOnly("" + object);
            assertThat(aggregates)
                    .anyMatch(frame -> !frame.get("application.parts.1.member").isEmpty()
                            && !frame.is("application.parts.0.member", frame.get("application.parts.1.member")));
            assertThat(trial.values("A", "a" + object))
                    .filteredOn(value -> value.timeNs() > 11e9 && value.timeNs() < 43e9)
                    .hasSizeBetween(31, 33);
            assertThat(trial.values("B", "b" + object))
                    .filteredOn(value -> value.timeNs() > 11e9 && value.timeNs() < 43e9)
                    .hasSizeBetween(7, 9);
        }
        assertThat(trial.summary().delivered()).isEqualTo(trial.summary().sent());
    }

    @Test
    void theFramesThatAreSaidToBeSavedAreMissingFromTheAir() throws IOException {
        Trial with = Trial.of(Trial.text("wiapa-small"), Trial.seconds(60));
        Trial without = Trial.of(
                Trial.text("wiapa-small").replace("[wiapa]", "[wiapa]\naggregation = false"), Trial.seconds(60));

        assertThat(without.figure("aggregation_frames_saved")).isZero();
        assertThat(with.figure("aggregation_frames_saved"))
                .isGreaterThan(20)
                .isCloseTo(valueFramesToGateway(without) - valueFramesToGateway(with), within(4L));
    }

    @Test
    void theSmallNetworkFormsAndDeliversThroughTheModem() throws IOException {
        Summary summary =
                new Simulation(Scenario.builtIn("wiapa-small"), Trial.seconds(8).medium(RunOptions.Medium.IQ)).run();

        assertThat(summary.joined()).isEqualTo(3);
        assertThat(summary.delivered()).isEqualTo(summary.sent()).isGreaterThan(4);
    }

    private static long valueFramesToGateway(Trial trial) {
        return trial.frames("link.dst", "0000").stream()
                .filter(frame -> frame.is("application.mode", "publish"))
                .count();
    }
}
