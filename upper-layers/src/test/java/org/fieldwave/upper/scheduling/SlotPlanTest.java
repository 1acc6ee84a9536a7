package org.fieldwave.upper.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SlotPlanTest {
    @Property(tries = 30, seed = "1")
    void noNodeAndNoChannelIsEverUsedTwiceInASlot(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        int[] periods = {6, 10, 15, 20, 60};
        SlotPlan plan = new SlotPlan(3);
        for (int n = 0; n < 60; n++) {
            int sender = random.nextInt(10);
            plan.reserve(periods[random.nextInt(5)], random.nextInt(60), sender, (sender + random.nextInt(1, 10)) % 10);
        }

        assertThat(plan.cells()).hasSizeGreaterThan(10);
        for (int asn = 0; asn < 60; asn++) {
            int now = asn;
            List<Cell> due = plan.cells().stream()
                    .filter(cell -> now % cell.period() == cell.slot())
                    .toList();
            assertThat(due.stream().map(Cell::channelOffset)).doesNotHaveDuplicates();
            assertThat(due.stream().flatMap(cell -> Stream.of(cell.sender(), cell.receiver())))
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void aPathTakesEarlierHopsFirstOrNothing() {
        SlotPlan plan = new SlotPlan(2);

        assertThat(plan.reservePath(5, 0, List.of(3, 2, 1), 2).orElseThrow())
                .containsExactly(
                        new Cell(5, 0, 0, 3, 2),
                        new Cell(5, 1, 0, 3, 2),
                        new Cell(5, 2, 0, 2, 1),
                        new Cell(5, 3, 0, 2, 1));
        assertThat(plan.reservePath(5, 0, List.of(4, 2, 1), 1)).isEmpty();
        assertThat(plan.cells()).hasSize(4);
    }
}
