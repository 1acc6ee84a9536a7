package org.fieldwave.mac.slot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class SlotGridTest {
    private static final SlotGrid UNEVEN = SlotGrid.uneven(new long[] {0, 5, 6, 40}, 100);

    @Property(seed = "1", tries = 300)
    void aTimeLiesBetweenTheStartsOfItsSlotAndTheNext(@ForAll @LongRange(min = -300, max = 300) long ns) {
        for (SlotGrid grid : List.of(SlotGrid.uniform(10), SlotGrid.realigned(12, 250), UNEVEN)) {
            long asn = grid.slotAt(ns);

            assertThat(ns).isBetween(grid.startNs(asn), grid.startNs(asn + 1) - 1);
        }
    }

    @Example
    void unevenSlotsRepeatInEachCycle() {
        assertThat(LongStream.rangeClosed(-1, 5).map(UNEVEN::startNs))
                .containsExactly(-60L, 0L, 5L, 6L, 40L, 100L, 105L);
    }

    @Example
    void slotsThatAreOutOfOrderOrOutlastTheCycleAreRefused() {
        for (long[] starts : new long[][] {{}, {1}, {0, 5, 5}, {0, 100}}) {
            assertThatIllegalArgumentException().isThrownBy(() -> SlotGrid.uneven(starts, 100));
        }
    }
}
