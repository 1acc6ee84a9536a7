package org.fieldwave.runtime.sim.wiapa;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.gateway.ProcessValue;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scenario that uses everything but a redundant head, run once. */
class MaintenanceTest {
    private static final long SLOT_NS = 7_680_000;
    private static final long SUPERFRAME_NS = 128 * SLOT_NS;
    private static Trial trial;

    @BeforeAll
    static void run() throws IOException {
        trial = Trial.of(
                Trial.text("wiapa-maintenance")
                        + Trial.event("140s", "read", "PT") + "attribute = \"firmware-version\""
                        + Trial.event("140s", "write", "PT") + "attribute = \"uptime-s\"\nvalue = 1"
                        + Trial.event("140s", "write", "PT") + "attribute = \"power-supply-status\"\nvalue = 11"
                        + Trial.event("140s", "read", "H3") + "object = \"aggregator9\"\nattribute = \"max-pdu-size\"",
                new RunOptions());
    }

    @Test
    void valuesAndSetpointsAllArriveThoughARouterFails() {
        assertThat(trial.summary().delivered())
                .isEqualTo(trial.summary().sent())
                .isGreaterThan(240);
        assertThat(trial.summary().duplicates()).isZero();
        assertThat(trial.values("FV", "position").getLast().value()).isGreaterThan(40);
        assertThat(trial.values("FV", "vent").getLast().value())
                .as("it subscribes to PT")
                .isBetween(
                        trial.values("PT", "pv").getLast().value() - 1.5,
                        trial.values("PT", "pv").getLast().value());
        assertThat(trial.values("PT", "pv").get(3)).extracting("value", "unit").containsExactly(0.3, "kPa");
        assertThat(trial.values("PT", "pv_alarm"))
                .extracting(ProcessValue::value)
                .containsExactly(1.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PT has 20 % of its battery left",
                "PT pv is above its high limit, at 2.6",
                "H3 route-table is [{id=1, destination=0000, next_hop=6500",
                "TT1 period-ms was set to 8000",
                "PT firmware-version is 2",
                "PT uptime-s was not written: read-only",
                "PT power-supply-status was not written: invalid-parameter",
                "H3 max-pdu-size is empty or not supported",
                "the path from H3 to H1 has failed",
                "TT2 has left the network",
                "HH has left the network"
            })
    void theOperatorIsTold(String what) {
        assertThat(trial.notes()).anyMatch(note -> note.contains(what));
    }

    @Test
    void writtenAttributesTakeEffect() {
        assertThat(trial.values("TT1", "pv"))
                .filteredOn(value -> value.timeNs() > 110e9 && value.timeNs() < 150e9)
                .hasSizeBetween(4, 6);
        assertThat(trial.values("TT2", "pv").getLast().timeNs()).isLessThan(100_000_000_000L);
        assertThat(trial.absent()).containsExactly("H1", "TT2", "HH");
    }

    @Test
    void everyLinkAndRouteCommandGoesOverTheAir() {
        assertThat(trial.frames().stream()
                        .map(frame -> frame.get("link.command.name") + frame.get("network.command.name")))
                .contains("add-link", "update-link", "release-link", "keep-alive", "gts-request")
                .contains("add-superframe", "update-superframe", "release-superframe")
                .contains("add-route", "route-added", "update-route", "route-updated", "delete-route", "route-deleted");
        assertThat(trial.frames()).anyMatch(frame -> frame.is("network.fragment.index", "2"));
    }

    @Test
    void contentionKeepsToBackoffBoundariesAndGuaranteedSlotsToTheirOwner() {
        Trial.Sent beacon = trial.frames().getFirst();
        int contended = 0;
        int guaranteed = 0;
        for (Trial.Sent frame : trial.frames()) {
            beacon = frame.is("link.type", "beacon") ? frame : beacon;
            long sinceNs = frame.ns() - beacon.ns() + 30_000;
            if (sinceNs < SLOT_NS || sinceNs >= 16 * SLOT_NS || frame.is("link.type", "ack")) {
                continue;
            }
            assertThat(frame.channel()).isEqualTo(beacon.channel());
            assertThat(sinceNs % 320_000).isLessThan(60_000);
            if (sinceNs / SLOT_NS <= Long.parseLong(beacon.get("link.beacon.final_cap_slot"))) {
                contended++;
            } else {
                guaranteed++;
                assertThat(frame.get("link.src"))
                        .isEqualTo(beacon.get("link.beacon.guaranteed_slots." + (15 - sinceNs / SLOT_NS) + ".address"));
            }
        }
        assertThat(contended).isGreaterThan(500);
        assertThat(guaranteed).isGreaterThan(50);
    }

    @Test
    void retriesTakeTheSameChannelThenAnotherThenTheRedundantPathThenContention() throws IOException {
        String deadParents = Trial.text("wiapa-maintenance") + Trial.event("60s", "fail", "H1");
        List<Trial.Sent> tries = triesOfFirstAggregate(Trial.of(deadParents, Trial.seconds(66)), 60);

        assertThat(tries).extracting(frame -> frame.get("link.dst")).containsExactly("6500", "6500", "6500", "6600");
        assertThat(tries.get(1).channel()).isEqualTo(tries.get(0).channel());
        assertThat(tries.get(2).channel()).isNotEqualTo(tries.get(0).channel());

        String noHopping = Trial.text("wiapa-maintenance").replace("[wiapa]", "[wiapa]\nhop_channels = [11, 12]")
                + "\n[[interferer]]\nchannels = [11, 12]\nduty = 1\nfrom = \"60s\"";
        tries = triesOfFirstAggregate(Trial.of(noHopping, Trial.seconds(70)), 60);

        assertThat(tries).extracting(frame -> frame.get("link.dst")).startsWith("6500", "6500", "6500", "6600", "6500");
        assertThat(tries.get(4).channel()).isEqualTo(15);
        assertThat(tries.get(4).ns() % SUPERFRAME_NS / SLOT_NS)
                .as("in H1's contention period")
                .isBetween(17L, 31L);
    }

    private static List<Trial.Sent> triesOfFirstAggregate(Trial run, int afterS) {
        List<Trial.Sent> all = run.frames("application.method", "aggregate").stream()
                .filter(frame -> frame.ns() > afterS * 1e9 && frame.is("link.src", "6700"))
                .toList();
        return all.stream()
                .filter(frame -> frame.is("link.sequence", all.getFirst().get("link.sequence")))
                .toList();
    }
}
