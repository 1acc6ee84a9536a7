package org.fieldwave.upper.wirelesshart.host;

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

    int status;
    boolean beingRead;

    Member(long uniqueId, JoinedDevice radio, String tag) {
        this.uniqueId = uniqueId;
        this.radio = radio;
        labels = Values.of(Field.LONG_TAG, tag);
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
