package org.fieldwave.upper.wirelesshart.host;

import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.fieldwave.upper.wirelesshart.service.Profile;
import org.fieldwave.upper.wirelesshart.service.Traffic;

/** A device as the gateway knows it: one on the network, or a wired one behind an adapter. */
final class Member {
    final long uniqueId;
    /** The device itself, or its adapter. */
    final JoinedDevice radio;

    final ResponseCache cache = new ResponseCache();
    final Traffic traffic = new Traffic();
    /** Its identity and tags, as far as they have been read. */
    final Values labels;

    private final DoubleSummaryStatistics latenciesNs = new DoubleSummaryStatistics();
    private double squaredLatenciesNs;

    int status;
    boolean beingRead;

    Member(long uniqueId, JoinedDevice radio, String tag) {
        this.uniqueId = uniqueId;
        this.radio = radio;
        labels = Values.of(Field.LONG_TAG, tag);
    }

    void countLatency(Duration latency) {
        latenciesNs.accept((double) latency.toNanos());
        squaredLatenciesNs += Math.pow((double) latency.toNanos(), 2);
    }

    /** Of its publications, as command 840 gives them. */
    Values latency() {
        double meanNs = latenciesNs.getAverage();
        double variance = squaredLatenciesNs / Math.max(latenciesNs.getCount(), 1) - meanNs * meanNs;
        return Values.of(Field.MEAN_LATENCY, Duration.ofNanos(Math.round(meanNs)))
                .set(Field.LATENCY_DEVIATION, Duration.ofNanos(Math.round(Math.sqrt(Math.max(variance, 0)))));
    }

    boolean isSubDevice() {
        return uniqueId != radio.uniqueId();
    }

    boolean isIdentified() {
        return labels.find(Field.DEVICE_FLAGS).isPresent();
    }

    boolean isAdapter() {
        return !isSubDevice() && (labels.find(Field.DEVICE_FLAGS).orElse(0) & Profile.PROTOCOL_BRIDGE) != 0;
    }

    String tag() {
        return labels.get(Field.LONG_TAG);
    }
}
