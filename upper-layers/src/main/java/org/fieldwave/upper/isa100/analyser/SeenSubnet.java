package org.fieldwave.upper.isa100.analyser;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wire.layout.Records;

/** What has been learnt of one subnet. */
final class SeenSubnet {
    private static final int MOST_PATHS = 8192;

    final LinkCheck link;
    final PacketDissector packets;

    private final Lessons lessons;
    private final boolean showKeys;
    private final Map<Path, Long> framesByPath = new BoundedMap<>(MOST_PATHS);
    private final Map<Mic, Long> mics = new EnumMap<>(Mic.class);

    /** An advertisement goes to {@link Address#NONE}. */
    private record Path(long from, long to) {
        Fields describe() {
            return new Fields().put("from", Address.format(from)).put("to", Address.format(to));
        }
    }

    SeenSubnet(KeyRing keys, KnownJoinKeys joinKeys, boolean showKeys) {
        this.showKeys = showKeys;
        link = new LinkCheck(keys.network());
        lessons = new Lessons(link, joinKeys, keys.session());
        packets = new PacketDissector(link, lessons.sessionKeys, new MessageDissector(lessons, showKeys));
    }

    void onFrame(Dpdu dpdu, Mic mic) {
        mics.merge(mic, 1L, Long::sum);
        if (mic != Mic.BAD && !dpdu.usesGlobalKey()) {
            framesByPath.merge(new Path(dpdu.source(), dpdu.destination()), 1L, Long::sum);
        }
    }

    Fields describe(int subnetId) {
        Fields counts = new Fields();
        mics.forEach((mic, count) -> counts.put(Fields.label(mic).replace('-', '_'), count.longValue()));
        Fields fields = new Fields().putHex("subnet_id", subnetId, 2).put("link_mics", counts);
        link.advertised()
                .ifPresent(superframe -> fields.put("superframe", LinkFields.describe(superframe, new Fields())));
        List<Path> paths = framesByPath.keySet().stream()
                .sorted(Comparator.comparingLong(Path::from).thenComparingLong(Path::to))
                .toList();
        fields.put(
                        "devices",
                        paths.stream()
                                .map(Path::from)
                                .distinct()
                                .map(this::describeDevice)
                                .toList())
                .put(
                        "paths",
                        paths.stream()
                                .filter(path -> path.to != Address.NONE)
                                .map(path -> path.describe()
                                        .put(
                                                "frames",
                                                framesByPath
                                                        .getOrDefault(path, 0L)
                                                        .longValue()))
                                .toList());
        return showKeys
                ? fields.put("network_keys", link.keys.reveal()).put("session_keys", lessons.sessionKeys.reveal())
                : fields;
    }

    private Fields describeDevice(long address) {
        Fields device = new Fields().put("address", Address.format(address));
        link.eui64(address).ifPresent(eui64 -> {
            device.putHex("eui64", eui64, 8);
            lessons.tag(eui64).ifPresent(tag -> device.put("tag", tag));
        });
        return device.put(
                        "advertisements",
                        framesByPath
                                .getOrDefault(new Path(address, Address.NONE), 0L)
                                .longValue())
                .put(
                        "links",
                        lessons.links(address).stream().map(Records::describe).toList());
    }
}
