package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.wirelesshart.Rig.HeldLink;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the tables that the nodes themselves report to table 15. */
class ScheduleAuditTest {
    private static final int FIRST_DATA_SUPERFRAME = 32;
    private static final int MAINTENANCE = 252;
    private static final int GATEWAY = 253;

    private static String star(int sensors, String period) {
        return """
                [wirelesshart]
                management_period = "250ms"
                [[node]]
                name = "gateway"
                role = "gateway"
                [[node]]
                name = "S"
                role = "sensor"
                count = %d
                period = "%s"
                """.formatted(sensors, period);
    }

    @Test
    void theExampleOf953HasItsTriesInOrder() {
        Rig rig = new Rig(Trial.text("wirelesshart-small"), new RunOptions()).runUntil(120);
        audit(rig.links());

        List<HeldLink> data = rig.links().stream()
                .filter(link -> link.period() == 400 && link.sends())
                .toList();
        Map<Integer, List<Integer>> triesByParent = data.stream()
                .filter(link -> link.node() == rig.nickname("D"))
                .collect(Collectors.groupingBy(
                        HeldLink::neighbour, Collectors.mapping(HeldLink::slot, Collectors.toList())));
        assertThat(triesByParent.values()).extracting(List::size).containsExactlyInAnyOrder(2, 1);
        triesByParent.forEach((parent, tries) -> assertThat(data)
                .filteredOn(link -> link.node() == parent)
                .hasSize(2)
                .allMatch(link -> link.slot() > Collections.max(tries)));
    }

    @Test
    void theBioreactorKeepsToItAlsoOnOneAccessPoint() {
        Rig rig = new Rig(
                Trial.text("wirelesshart-bioreactor") + Trial.event("400s", "fail", "AP1"), new RunOptions().loss(0.1));
        audit(rig.runUntil(399).links());
        audit(rig.runUntil(800).links());
    }

    @Test
    void managementSlowsDownToMakeRoomForData() {
        List<String> notes = new ArrayList<>();
        Rig rig = new Rig(star(16, "1s"), new RunOptions().notes(notes::add)).runUntil(240);

        audit(rig.links());
        assertThat(notes).isEmpty();
        assertThat(rig.world.gateway().values()).hasSize(16);
    }

    @ParameterizedTest
    @CsvSource({"6, 50 %", "9, 30 %"})
    void aLoadThatCannotBeScheduledIsRefusedWithTheReasonAndDisturbsNobody(int sensors, String share) {
        List<String> notes = new ArrayList<>();
        Rig rig = new Rig(star(sensors, "250ms"), new RunOptions().notes(notes::add)).runUntil(150);

        audit(rig.links());
        assertThat(notes)
                .hasSize(sensors - 5)
                .allMatch(note -> note.contains("refused a packet every 250 ms from S") && note.contains(share));
        Ledger ledger = rig.world.ledger();
        ledger.closeAndDrain();
        assertThat(rig.world.census().devices()).allMatch(rig.world.census()::hasJoined);
        assertThat(ledger.total(Flow::delivered))
                .isEqualTo(ledger.total(Flow::sent))
                .isGreaterThan(2000);
    }

    private static void audit(List<HeldLink> all) {
        List<HeldLink> links =
                all.stream().filter(link -> link.superframe() != GATEWAY).toList();
        assertThat(links).allMatch(link -> link.period() % 25 == 0 && Integer.bitCount(link.period() / 25) == 1);
        assertThat(all).allMatch(link -> link.offset() < 15);
        for (HeldLink one : links) {
            List<HeldLink> meeting = links.stream()
                    .filter(other -> !other.equals(one) && meet(one, other))
                    .toList();
            assertThat(meeting)
                    .as("nothing else for the node of %s", one)
                    .noneMatch(other -> other.node() == one.node());
            if (one.kind() == Codes.LinkKind.NORMAL || one.kind() == Codes.LinkKind.JOIN) {
                HeldLink farEnd = new HeldLink(
                        /* node= */ one.neighbour(),
                        one.superframe(),
                        one.period(),
                        one.slot(),
                        one.offset(),
                        /* neighbour= */ one.node(),
                        !one.sends(),
                        one.kind());
                assertThat(meeting)
                        .as("only the far end on the channel of %s", one)
                        .filteredOn(other -> other.offset() == one.offset())
                        .isEqualTo(one.kind() == Codes.LinkKind.NORMAL ? List.of(farEnd) : List.of());
            }
        }
        all.stream().collect(Collectors.groupingBy(HeldLink::node)).values().forEach(ScheduleAuditTest::auditNode);
    }

    private static void auditNode(List<HeldLink> links) {
        double management = share(links, 0, FIRST_DATA_SUPERFRAME);
        double data = share(links, FIRST_DATA_SUPERFRAME, MAINTENANCE);
        assertThat(management + data).isLessThanOrEqualTo(0.5 + 1e-9);
        // Each first try has a retry, so they are at most half of the data links.
        assertThat(management + data / 2).isLessThanOrEqualTo(0.3 + 1e-9);
        assertThat(links)
                .filteredOn(link -> link.kind() == Codes.LinkKind.DISCOVERY)
                .hasSize(1);

        List<HeldLink> special =
                links.stream().filter(link -> link.superframe() >= MAINTENANCE).toList();
        boolean accessPoint = special.getFirst().superframe() == GATEWAY;
        assertThat(special).hasSize(accessPoint ? 40 : 4).allMatch(link -> link.period() == (accessPoint ? 40 : 100));
        assertThat(IntStream.range(1, special.size()))
                .allMatch(n -> special.get(n).sends() != special.get(n - 1).sends());
    }

    private static double share(List<HeldLink> links, int fromId, int untilId) {
        return links.stream()
                .filter(link -> link.superframe() >= fromId && link.superframe() < untilId)
                .mapToDouble(link -> 1.0 / link.period())
                .sum();
    }

    private static boolean meet(HeldLink one, HeldLink other) {
        return (one.slot() - other.slot()) % Math.min(one.period(), other.period()) == 0;
    }
}
