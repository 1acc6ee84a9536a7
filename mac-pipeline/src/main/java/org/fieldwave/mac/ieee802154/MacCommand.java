package org.fieldwave.mac.ieee802154;

import java.util.Arrays;
import java.util.Optional;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wire.OctetReader;

/** The MAC commands that all three editions share (7.5). */
public enum MacCommand {
    ASSOCIATION_REQUEST(1),
    ASSOCIATION_RESPONSE(2),
    DISASSOCIATION_NOTIFICATION(3),
    DATA_REQUEST(4),
    PAN_ID_CONFLICT_NOTIFICATION(5),
    ORPHAN_NOTIFICATION(6),
    BEACON_REQUEST(7),
    COORDINATOR_REALIGNMENT(8),
    GTS_REQUEST(9);

    private final int id;

    MacCommand(int id) {
        this.id = id;
    }

    public int id() {
        return id;
    }

    public static Optional<MacCommand> of(int id) {
        return Arrays.stream(values()).filter(command -> command.id == id).findFirst();
    }

    /** Reads the content that follows the id. */
    void describe(OctetReader in, Fields fields) {
        switch (this) {
            case ASSOCIATION_REQUEST -> {
                int capability = in.u8();
                fields.put("full_function", (capability & 0x02) != 0)
                        .put("mains_powered", (capability & 0x04) != 0)
                        .put("receiver_on_when_idle", (capability & 0x08) != 0)
                        .put("security_capable", (capability & 0x40) != 0)
                        .put("allocate_address", (capability & 0x80) != 0);
            }
            case ASSOCIATION_RESPONSE -> fields.putHex("address", in.u16le(), 2).put("status", in.u8());
            case DISASSOCIATION_NOTIFICATION -> fields.put("reason", in.u8());
            case COORDINATOR_REALIGNMENT ->
                fields.putHex("pan", in.u16le(), 2)
                        .putHex("coordinator", in.u16le(), 2)
                        .put("channel", in.u8())
                        .putHex("address", in.u16le(), 2);
            case GTS_REQUEST -> {
                int characteristics = in.u8();
                fields.put("slots", characteristics & 0xF)
                        .put("device_receives", (characteristics & 0x10) != 0)
                        .put("allocate", (characteristics & 0x20) != 0);
            }
            case DATA_REQUEST, PAN_ID_CONFLICT_NOTIFICATION, ORPHAN_NOTIFICATION, BEACON_REQUEST -> {}
        }
    }
}
