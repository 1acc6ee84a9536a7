package org.fieldwave.runtime.sim.world;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EventLoopTest {
    @Property(tries = 30, seed = "1")
    void eventsRunOnceAtTheirLastSettingInOrderOfTime(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        EventLoop loop = new EventLoop();
        Map<Integer, Long> expected = new HashMap<>();
        Map<Integer, Long> ran = new LinkedHashMap<>();
        List<EventLoop.Event> events = IntStream.range(0, 200)
                .mapToObj(n ->
                        loop.newEvent(() -> assertThat(ran.put(n, loop.nowNs())).isNull()))
                .toList();
        for (int step = 0; step < 1000; step++) {
            int n = random.nextInt(events.size());
            if (random.nextInt(3) == 0) {
                events.get(n).cancel();
                expected.remove(n);
            } else {
                expected.put(n, random.nextLong(500));
                events.get(n).setAt(expected.get(n));
            }
        }
        loop.runUntil(500);

        assertThat(ran).isEqualTo(expected);
        assertThat(List.copyOf(ran.values())).isSorted();
    }

    @Property(tries = 200, seed = "1")
    void aTimerNeverWakesEarly(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Crystal crystal = new Crystal(random.nextLong(1_000_000_000), random.nextDouble(-200, 200));
        long localNs = random.nextLong(1L << 55);

        assertThat(crystal.localNs(crystal.trueNs(localNs))).isBetween(localNs, localNs + 1);
    }
}
