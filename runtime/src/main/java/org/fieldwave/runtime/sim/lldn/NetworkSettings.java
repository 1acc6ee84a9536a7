package org.fieldwave.runtime.sim.lldn;

import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.lldn.link.Provisioning;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.lldn.Demand;
import org.fieldwave.upper.lldn.Planner;

/** A scenario's {@code [lldn]} table. */
final class NetworkSettings {
    private static final int DEFAULT_CHANNEL = 15;

    private static final int LEAST_TURNAROUND_US = (int) (Transceiver.TURNAROUND_NS / 1000);
    private static final int MOST_TURNAROUND_US = 50_000;
    private static final int LEAST_GUARD_US = 16;
    private static final int MOST_GUARD_US = 10_000;
    private static final long DEFAULT_REDISCOVERY_NS = 5_000_000_000L;
    private static final int LEAST_BACKOFF_EXPONENT = 3;

    private enum Addressing {
        SLOT,
        SHORT
    }

    final Settings table;
    final List<Integer> channels;
    final List<Integer> scanChannels;
    final long rediscoveryNs;

    /** Where the times in force were read. */
    private final Settings timing;

    private final Planner planner;

    NetworkSettings(World world) {
        table = world.scenario().table("lldn");
        channels = table.channels("channels", List.of(DEFAULT_CHANNEL));
        scanChannels = table.channels("scan_channels", channels);
        if (Collections.disjoint(channels, scanChannels)) {
            throw table.error("scan_channels", "must have one of the gateway's channels, " + channels);
        }
        boolean managementSlots = table.flag("management_slots", false);
        rediscoveryNs = table.durationNs("rediscovery", managementSlots ? 0 : DEFAULT_REDISCOVERY_NS);
        boolean shortAddresses = table.choice("addressing", Addressing.SLOT) == Addressing.SHORT;
        Planner simulated = withTimes(
                table, new Planner(channels, 10_000, 64, LEAST_TURNAROUND_US, managementSlots, shortAddresses));
        Planner live = withTimes(table.table("on_radio"), simulated);
        planner = world.isLive() ? live : simulated;
        timing = world.isLive() && table.has("on_radio") ? table.table("on_radio") : table;
    }

    long periodNs() {
        return planner.periodUs() * 1000L;
    }

    Plan plan(List<Demand> demands) {
        try {
            return planner.plan(demands);
        } catch (InputException e) {
            throw timing.error("superframe", String.valueOf(e.getMessage()));
        }
    }

    /** The longest back-off is about as many superframes as a channel has devices. */
    Provisioning provisioning(int devices) {
        int perChannel = Math.ceilDiv(
                devices,
                channels.stream().filter(scanChannels::contains).toList().size());
        int exponent = Math.max(LEAST_BACKOFF_EXPONENT, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(perChannel));
        return new Provisioning(new ManagementSlots(planner.turnaroundUs() * 1000L), scanChannels, exponent);
    }

    /** The channel that a node or a group asks for. */
    OptionalInt channelOf(Settings asker) {
        if (!asker.has("channel")) {
            return OptionalInt.empty();
        }
        int channel = asker.integer("channel", OqpskPhy.FIRST_CHANNEL, OqpskPhy.LAST_CHANNEL);
        if (!channels.contains(channel)) {
            throw asker.error("channel", "must be one of the gateway's channels, " + channels);
        }
        return OptionalInt.of(channel);
    }

    private static Planner withTimes(Settings times, Planner base) {
        return new Planner(
                base.channels(),
                microseconds(times, "superframe", 1000, Superframe.MAX_PERIOD_US, base.periodUs()),
                microseconds(times, "guard", LEAST_GUARD_US, MOST_GUARD_US, base.guardUs()),
                microseconds(times, "turnaround", LEAST_TURNAROUND_US, MOST_TURNAROUND_US, base.turnaroundUs()),
                base.managementSlots(),
                base.shortAddresses());
    }

    private static int microseconds(Settings times, String key, int least, int most, int otherwise) {
        long ns = times.durationNs(key, otherwise * 1000L);
        if (ns < least * 1000L || ns > most * 1000L || ns % 1000 != 0) {
            throw times.error(key, "must be whole microseconds, from \"" + least + "us\" to \"" + most / 1000 + "ms\"");
        }
        return (int) (ns / 1000);
    }
}
