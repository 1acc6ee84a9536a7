package org.fieldwave.runtime.sim.wiapa;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wiapa.frame.Security;
import org.fieldwave.mac.wiapa.link.LinkProfile;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.upper.wiapa.manager.MeshPlan;
import org.fieldwave.upper.wiapa.network.NetworkProfile;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Message;

/** The scenario's {@code [wiapa]} table. */
record NetworkSettings(NetworkProfile profile, List<Integer> hopChannels, boolean aggregation, int aggregateOctets) {
    private static final List<Integer> BEACON_CHANNELS = List.of(15, 20, 25, 26);
    private static final int MIN_SLOTS = 64;
    private static final int MAX_SLOTS = 1024;
    /** Over a longer time, a clock that has not learnt its rate yet drifts out of a receive window. */
    private static final long MAX_SUPERFRAME_NS = 8_000_000_000L;
    /** A router's links up and down, and two groups for its members. */
    private static final int MIN_SLOT_GROUPS = 4;

    private static final int LIFETIME_SUPERFRAMES = 64;
    private static final int HEALTH_SUPERFRAMES = 16;

    static NetworkSettings read(Settings table, int clusters) {
        LinkProfile link = readLink(table, clusters);
        long superframeNs = link.superframeNs();
        NetworkProfile profile = new NetworkProfile(
                link,
                table.periodNs("lifetime", 4 * superframeNs, LIFETIME_SUPERFRAMES * superframeNs),
                table.periodNs(
                        "health_period", HEALTH_SUPERFRAMES / 2 * superframeNs, HEALTH_SUPERFRAMES * superframeNs));
        if (profile.lifetimeNs() > Duration.ofMinutes(10).toNanos()) {
            throw table.error("lifetime", "must be 10 minutes at most");
        }
        int smallest = Apdu.HEADER_OCTETS + Message.Aggregate.Part.OCTETS;
        return new NetworkSettings(
                profile,
                table.channels(
                        "hop_channels", IntStream.rangeClosed(11, 26).boxed().toList()),
                table.flag("aggregation", true),
                table.integer("aggregate_octets", smallest, profile.maxApduOctets(), profile.maxApduOctets()));
    }

    /** Every channel that the network may use. */
    List<Integer> channels() {
        return Stream.concat(profile.link().beaconChannels().stream(), hopChannels.stream())
                .distinct()
                .toList();
    }

    private static LinkProfile readLink(Settings table, int clusters) {
        int slots = table.integer("superframe_slots", MIN_SLOTS, MAX_SLOTS, 256);
        if (Integer.bitCount(slots) != 1) {
            throw table.error("superframe_slots", "must be 64, 128, 256, 512 or 1024");
        }
        if (MeshPlan.slotGroups(slots, clusters) < MIN_SLOT_GROUPS) {
            throw table.error(
                    "superframe_slots",
                    slots + " slots cannot hold " + clusters
                            + " clusters: each takes 16, as does the gateway, and 16 more must be left to hop in");
        }
        LinkProfile link = new LinkProfile(
                table.integer("pan_id", 0, 0xFFFE, 0x5741),
                table.integer("superframe_order", 3, 6, 3),
                slots,
                table.channels("beacon_channels", BEACON_CHANNELS),
                table.periodNs("turnaround", Transceiver.TURNAROUND_NS, Transceiver.TURNAROUND_NS),
                table.choice("security", Security.MIC32));
        if (link.superframeNs() > MAX_SUPERFRAME_NS) {
            throw table.error("superframe_order", "makes a superframe of more than 8 s; lower it, or superframe_slots");
        }
        if (link.turnaroundNs() > link.maxTurnaroundNs()) {
            throw table.error(
                    "turnaround",
                    "leaves no room for a frame; " + link.maxTurnaroundNs() / 1000
                            + "us fit, or raise superframe_order");
        }
        return link;
    }
}
