package org.fieldwave.runtime.sim.isa100;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.fieldwave.mac.isa100.link.LinkSettings;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.runtime.sim.world.JoinKeys;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.isa100.manager.SubnetPlan;
import org.fieldwave.upper.isa100.object.Provisioning;

/** The {@code [isa100]} table, and the fixed slots of the nodes that have them. */
final class SubnetSettings {

    /** Locally administered. The rest of an EUI-64 is the subnet id and the node's place in the scenario. */
    private static final long EUI64_PREFIX = 0x0246_5700L << 32;

    private static final long MS = 1_000_000;
    private static final int MOST_SLOTS = 1000;
    private static final int MOST_SLOTS_PER_HOP = 127;

    private enum HoppingMode {
        SLOTTED,
        SLOW,
        /** The common slots are one slow hop, and the rest are slotted. */
        HYBRID
    }

    final SubnetPlan plan;
    final LinkSettings link;

    private final Settings table;
    private final int subnet;
    private final JoinKeys joinKeys;
    private final List<Integer> scanChannels;

    SubnetSettings(World world) {
        table = world.scenario().table("isa100");
        subnet = table.integer("subnet_id", 1, 0xFFFE, 0x100);
        joinKeys = new JoinKeys(world, "isa100", JoinKeys.EXAMPLE);
        plan = readPlan(world);
        link = readLink();
        List<Integer> hopped = Arrays.stream(plan.common().channels()).boxed().toList();
        scanChannels = table.has("scan_channels") ? table.integers("scan_channels", 11, 26) : hopped;
        if (Collections.disjoint(scanChannels, hopped)) {
            throw table.error("scan_channels", "must list a channel of the common slots: " + hopped);
        }
    }

    /** Every channel that a node may tune to. */
    List<Integer> channels() {
        return Stream.concat(
                        Stream.of(plan.common(), plan.dedicated())
                                .flatMap(row -> Arrays.stream(row.channels()).boxed()),
                        scanChannels.stream())
                .distinct()
                .toList();
    }

    long eui64(Station station) {
        return EUI64_PREFIX | (long) subnet << 16 | (station.index() + 1);
    }

    /** What a device holds if it was provisioned before the run. */
    Provisioning heldBy(Station device) {
        return new Provisioning(subnet, HopPattern.mapOf(scanChannels), joinKeys.heldBy(device));
    }

    /** What a device must hold to be admitted. */
    Provisioning expectedOf(Station device) {
        return new Provisioning(
                subnet, HopPattern.mapOf(scanChannels), plan.joinKeys().apply(eui64(device)));
    }

    private SubnetPlan readPlan(World world) {
        HoppingMode hopping = table.choice("hopping", HoppingMode.HYBRID);
        int slots = table.integer("superframe_slots", 4, MOST_SLOTS, 125);
        int commonSlots =
                table.integer("common_slots", 1, Math.min(slots / 2, MOST_SLOTS_PER_HOP), Math.clamp(slots / 5, 1, 25));
        int slotsPerHop = hopping == HoppingMode.SLOTTED ? 1 : commonSlots;
        if (hopping != HoppingMode.SLOTTED && (commonSlots < 2 || slots % commonSlots != 0)) {
            throw table.error(
                    "common_slots",
                    "is the length of a slow hop, so it must be 2 or more and divide superframe_slots (" + slots + ")");
        }
        SuperframeRow dedicated =
                superframe(SuperframeRow.DEDICATED, slots, "pattern", hopping == HoppingMode.SLOW ? slotsPerHop : 1);
        SuperframeRow common = superframe(
                SuperframeRow.COMMON, slots, hopping == HoppingMode.HYBRID ? "slow_pattern" : "pattern", slotsPerHop);
        long reportPeriodNs = table.periodNs("report_period", 5_000 * MS, 60_000 * MS);
        long flushPeriodNs = table.periodNs("flush_period", 10_000 * MS, 1_800_000 * MS);
        return new SubnetPlan(
                subnet,
                common,
                commonSlots,
                dedicated,
                readFixedSlots(world, commonSlots, slots),
                joinKeys.expected(this::eui64),
                flushPeriodNs,
                reportPeriodNs);
    }

    private SuperframeRow superframe(int id, int slots, String patternKey, int slotsPerHop) {
        long slotNs = table.durationNs("slot", 10 * MS);
        if (slotNs != 10 * MS && slotNs != 12 * MS) {
            throw table.error("slot", "must be \"10ms\" or \"12ms\"");
        }
        int channelMap =
                table.has("channels") ? HopPattern.mapOf(table.integers("channels", 11, 26)) : HopPattern.ALL_CHANNELS;
        int pattern = table.integer(patternKey, 1, HopPattern.COUNT, patternKey.equals("pattern") ? 1 : 3);
        SuperframeRow row = new SuperframeRow(
                id,
                slotNs == 10 * MS ? Timeslot.TEN_MS : Timeslot.TWELVE_MS,
                slots,
                0,
                pattern,
                channelMap,
                0,
                slotsPerHop);
        if (!row.isValid()) {
            throw table.error(
                    "channels",
                    "has no channel of pattern " + pattern + "; list one, or set " + patternKey + " to another");
        }
        return row;
    }

    private LinkSettings readLink() {
        long ackDelayNs = table.periodNs("ack_delay", 352_000, LinkSettings.DEFAULT_ACK_DELAY_NS);
        long mostNs = LinkSettings.mostAckDelayNs(plan.common().timeslot());
        if (ackDelayNs > mostNs) {
            throw table.error(
                    "ack_delay",
                    "must be at most " + mostNs / 1000 + "us, or the acknowledgement would not fit the slot");
        }
        return new LinkSettings(
                table.flag("link_encryption", false), table.periodNs("keep_alive", 100 * MS, 8_000 * MS), ackDelayNs);
    }

    private static Map<String, SubnetPlan.FixedSlots> readFixedSlots(World world, int first, int slots) {
        Map<String, SubnetPlan.FixedSlots> fixed = new LinkedHashMap<>();
        Map<Integer, String> owners = new HashMap<>();
        for (Station station : world.stations()) {
            Settings node = station.settings();
            if (!List.of(Isa100Stack.IO, Isa100Stack.PROVISIONER).contains(station.role())
                    && (node.has("transmit_slot") || node.has("receive_slot"))) {
                ToIntFunction<String> take = key -> {
                    int slot = node.integer(key, first, slots - 1);
                    String owner = owners.put(slot, station.name());
                    if (owner != null) {
                        throw node.error(key, "slot " + slot + " already belongs to " + owner);
                    }
                    return slot;
                };
                fixed.put(
                        station.name(),
                        new SubnetPlan.FixedSlots(take.applyAsInt("transmit_slot"), take.applyAsInt("receive_slot")));
            }
        }
        return fixed;
    }
}
