package org.fieldwave.mac.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayWindowTest {
    @Property(seed = "1", tries = 200)
    void acceptsEachRecentCounterOnce(@ForAll List<@IntRange(min = -40, max = 40) Integer> steps) {
        ReplayWindow window = new ReplayWindow(1000);
        Set<Long> accepted = new HashSet<>();
        for (int step : steps) {
            long counter = window.highest() + step;
            boolean expected = counter >= 1000 && step > -ReplayWindow.DEFAULT_DEPTH && accepted.add(counter);
            assertThat(window.accept(counter)).isEqualTo(expected);
        }
        assertThat(window.missed())
                .isEqualTo(LongStream.rangeClosed(1000, window.highest() - ReplayWindow.DEFAULT_DEPTH)
                        .filter(counter -> !accepted.contains(counter))
                        .count());
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "0, 250, 250", "256, 0, 256", "260, 250, 250", "260, 200, 456"})
    void rebuildsACounterFromItsLowOctet(long first, int lowOctet, long expected) {
        assertThat(new ReplayWindow(first).expand(lowOctet, 8)).isEqualTo(expected);
    }
}
