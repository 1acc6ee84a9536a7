package org.fieldwave.mac.lldn.analyser;

import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.wire.OctetReader;

/** The fields that IEEE 802.15.4e-2012 has and the proposal has not. Our nodes send none of them. */
final class Standard2012 {
    private Standard2012() {}

    static void describeHeader(ShortFrame frame, Fields link) {
        link.put("version", frame.control() >> 4 & 1).put("ack_request", (frame.control() >> 5 & 1) != 0);
        if (frame.isSecured()) {
            link.put("sequence", frame.sequence()).put("security", new Fields().put("level", frame.securityLevel()));
        }
    }

    static void describeBeacon(ShortFrame frame, Fields link) {
        OctetReader in = frame.payload();
        int flags = in.u8();
        link.put("direction", (flags >> 3 & 1) != 0 ? "downlink" : "uplink")
                .put("management_base_slots", flags >> 5)
                .put("coordinator", in.u8())
                .put("configuration_sequence", in.u8())
                .put("slot_octets", in.u8());
        if (frame.mode() == Mode.ONLINE && in.remaining() > 0) {
            link.put("base_slots", in.u8()).put("group_ack", in.rest());
        }
    }

    static void describeGroupAck(ShortFrame frame, Fields link) {
        OctetReader in = frame.payload();
        in.skip(1);
        link.put("coordinator", in.u8()).put("group_ack", in.rest());
    }
}
