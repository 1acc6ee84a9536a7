package org.fieldwave.runtime.wpan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.oqpsk.OqpskPhy;

class TimetableTest {
    private static final long GAP_NS = 1_000_000;
    private static final long MAX_GAP_NS = 5_000_000;

    @Property(seed = "2", tries = 100)
    void whateverTheTimesNothingCollidesGoesBackOrIdlesTooLong(@ForAll long seed) {
        Random random = new Random(seed);
        Timetable timetable =
                new Timetable(SendBand.of(Overrides.NONE, List.of(11, 12, 13), new TreeMap<>()), GAP_NS, MAX_GAP_NS);
        Map<Integer, Long> freeNs = new HashMap<>();
        long timeNs = random.nextLong(-1_000_000, 2_000_000_000_000_000_000L);
        long lastStartNs = 0;
        for (int n = 0; n < 60; n++) {
            timeNs += random.nextLong(-1_000_000, 8_000_000);
            int octets = random.nextInt(1, 128);
            long idleFromNs = timetable.endNs();

            Timetable.Slot slot = timetable.place(new ListedFrame(
                    "test",
                    new byte[octets],
                    random.nextBoolean() ? OptionalInt.of(random.nextInt(11, 16)) : OptionalInt.empty(),
                    random.nextInt(8) > 0 ? OptionalLong.of(timeNs) : OptionalLong.empty(),
                    "file " + n / 25));

            assertThat(slot.channel()).isBetween(11, 13);
            assertThat(slot.startNs())
                    .isBetween(lastStartNs, idleFromNs + MAX_GAP_NS)
                    .isGreaterThanOrEqualTo(freeNs.getOrDefault(slot.channel(), 0L));
            lastStartNs = slot.startNs();
            freeNs.put(slot.channel(), lastStartNs + OqpskPhy.durationNs(octets));
            assertThat(freeNs.values().stream().filter(ns -> ns > slot.startNs()))
                    .hasSizeLessThanOrEqualTo(timetable.mostAtOnce());
        }
    }
}
