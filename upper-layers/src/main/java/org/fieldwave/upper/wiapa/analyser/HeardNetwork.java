package org.fieldwave.upper.wiapa.analyser;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wiapa.frame.NetworkCipher;
import org.fieldwave.mac.wiapa.link.LinkProfile;
import org.fieldwave.upper.wiapa.packet.Reassembly;
import org.jspecify.annotations.Nullable;

/** What has been learnt of one PAN. */
final class HeardNetwork {
    private static final int MAX_ENTRIES = 4096;
    /** How far ahead a slot number is searched for, when a capture's times do not lead to it. */
    private static final int SEARCH_SLOTS = 1024;

    private static final long UNKNOWN = -1;

    private record Path(int from, int to) {}

    final Reassembly reassembly = new Reassembly();

    @Nullable
    NetworkCipher cipher;

    private final SortedMap<Integer, Fields> heads = new TreeMap<>();
    private final Map<Path, Long> frames = new BoundedMap<>(MAX_ENTRIES);
    private final Map<Long, Integer> addresses = new BoundedMap<>(MAX_ENTRIES);
    private long slotNs;
    private int slots;
    private long beaconAsn = UNKNOWN;
    private long beaconNs;
    private long latestAsn;

    boolean knowsTime() {
        return beaconAsn != UNKNOWN;
    }

    void onBeacon(Frame frame, Beacon beacon, BeaconPayload payload) {
        slotNs = BeaconPayload.slotNs(beacon.superframeOrder());
        slots = LinkProfile.ACTIVE_SLOTS << (beacon.beaconOrder() - beacon.superframeOrder());
        beaconAsn = payload.asn();
        latestAsn = beaconAsn;
        beaconNs = frame.startNs();
        heads.put(
                payload.cluster(),
                new Fields()
                        .put("cluster", payload.cluster())
                        .put("beacon_slot", beaconAsn % slots)
                        .put("channel", payload.nextChannel())
                        .put("guaranteed_slots", beacon.guaranteedSlots().size()));
    }

    void onFrame(int from, int to) {
        frames.merge(new Path(from, to), 1L, Long::sum);
    }

    void onJoin(long eui64, int address) {
        addresses.put(eui64, address);
    }

    /** The slot in which a frame lies, by the time since the last beacon. */
    long slotOf(Frame frame) {
        return beaconAsn + Math.floorDiv(frame.startNs() - beaconNs + LinkProfile.GUARD_NS / 4, slotNs);
    }

    /** Finds the slot number of a frame's nonce: its own slot's, or else the first of a contention period. */
    OptionalLong findAsn(Frame frame, LongPredicate micHolds) {
        long slot = slotOf(frame);
        long contention = slot - Math.floorMod(slot - beaconAsn, LinkProfile.ACTIVE_SLOTS) + 1;
        OptionalLong found = LongStream.concat(
                        LongStream.of(slot, contention, beaconAsn + 1),
                        LongStream.range(latestAsn - LinkProfile.ACTIVE_SLOTS, latestAsn + SEARCH_SLOTS))
                .filter(micHolds)
                .findFirst();
        found.ifPresent(asn -> latestAsn = asn);
        return found;
    }

    Fields report(int pan, boolean showKeys) {
        Fields report = new Fields().putHex("pan", pan, 2);
        if (knowsTime()) {
            report.put("slot_ms", slotNs / 1e6).put("superframe_slots", slots);
        }
        if (cipher != null && showKeys) {
            report.put("network_key", cipher.key().revealHex());
        }
        List<Fields> joins = addresses.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(join -> new Fields().putHex("eui64", join.getKey(), 8).putHex("address", join.getValue(), 2))
                .toList();
        List<Fields> paths = frames.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(
                        Comparator.comparingInt(Path::from).thenComparingInt(Path::to)))
                .map(path -> new Fields()
                        .putHex("from", path.getKey().from, 2)
                        .putHex("to", path.getKey().to, 2)
                        .put("frames", path.getValue().longValue()))
                .toList();
        return report.put("heads", List.copyOf(heads.values()))
                .put("joins", joins)
                .put("paths", paths);
    }
}
