package org.fieldwave.mac.lldn.analyser;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.wire.layout.Records;
import org.jspecify.annotations.Nullable;

/** What has been learnt of the network on one channel: its beacons, and the configuration that its devices were sent. */
final class HeardChannel {
    private static final int MOST_DEVICES = 2048;
    private static final long MEMORY_NS = 2000L * Superframe.MAX_PERIOD_US;

    private final Map<Long, Assignment> assignments = new BoundedMap<>(MOST_DEVICES);
    private @Nullable Superframe superframe;
    private Mode mode = Mode.RESET;
    private boolean downlink;
    private long beaconNs;
    private long beacons;
    private long dataFrames;

    void onBeacon(long startNs, Mode announced, boolean actuatorsListen) {
        beacons++;
        beaconNs = startNs;
        mode = announced;
        downlink = actuatorsListen;
        if (announced == Mode.RESET) {
            assignments.clear();
            superframe = null;
        }
    }

    void onData() {
        dataFrames++;
    }

    void onConfiguration(Command.ConfigurationRequest request) {
        if (!request.superframe().equals(superframe)) {
            assignments.clear();
        }
        superframe = request.superframe();
        assignments.put(request.eui64(), request.assignment());
    }

    boolean isActiveAt(long ns) {
        return beacons > 0 && ns >= beaconNs && ns - beaconNs < MEMORY_NS;
    }

    long sinceBeaconNs(long ns) {
        return ns - beaconNs;
    }

    /** How many bits of a group acknowledgement mean something. */
    int slots() {
        return superframe == null ? Superframe.MAX_SLOTS : superframe.slots();
    }

    /** {@link Superframe#NO_SLOT} unless the configuration, and this superframe's beacon, were heard. */
    int slotAt(long ns) {
        return superframe != null && mode == Mode.ONLINE && isActiveAt(ns)
                ? superframe.slotAt(ns - beaconNs)
                : Superframe.NO_SLOT;
    }

    boolean isDownlink(int slot) {
        return downlink && superframe != null && slot >= superframe.sensorSlots();
    }

    /** The device that a data frame in this slot is from, or for. */
    Optional<Assignment> holder(int slot, ShortFrame frame) {
        return assignments.values().stream()
                .filter(each -> each.holds(slot) && frame.valueOctets(each) > 0)
                .findFirst();
    }

    Fields report(Fields fields) {
        fields.put("beacons", beacons).put("data_frames", dataFrames);
        if (beacons > 0) {
            fields.put("mode", mode);
        }
        if (superframe != null) {
            fields.put("superframe", Records.describe(superframe));
        }
        List<Map.Entry<Long, Assignment>> devices = assignments.entrySet().stream()
                .sorted(Comparator.comparingInt(device -> device.getValue().firstSlot()))
                .toList();
        return fields.put(
                        "schedule",
                        devices.stream()
                                .map(device -> Records.describe(
                                        device.getValue(), new Fields().putHex("eui64", device.getKey(), Long.BYTES)))
                                .toList())
                .put(
                        "paths",
                        devices.stream()
                                .map(device -> new Fields()
                                        .putHex("from", device.getValue().shortAddress(), 2)
                                        .put("to", "gateway"))
                                .toList());
    }
}
