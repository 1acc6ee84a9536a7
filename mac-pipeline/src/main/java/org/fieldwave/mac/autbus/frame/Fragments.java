package org.fieldwave.mac.autbus.frame;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * Cuts a message into common DLPDUs. Fragment numbers count down to 1, which alone cannot show that the first was lost,
 * so the payload of each fragment begins with two octets of our own: 12 bits that tag the message, and how many
 * fragments it has.
 */
public final class Fragments {
    public static final int MAX_COUNT = 15;
    public static final int TAG_OCTETS = 2;
    public static final int TAGS = 1 << 12;

    /** The longest message that needs no fragments. */
    public static final int MAX_WHOLE_OCTETS = Dlpdu.MAX_LENGTH - DlpduType.DATA.fixedLength();

    public static final int MAX_MESSAGE_OCTETS = MAX_COUNT * (MAX_WHOLE_OCTETS - TAG_OCTETS);

    private int nextTag;

    public Fragments(int firstTag) {
        nextTag = firstTag % TAGS;
    }

    /** The DLPDUs of a message, in order. Their payloads keep to {@code wantedOctets} if 15 fragments allow. */
    public List<byte[]> cut(int typeCode, int destination, int source, byte[] message, int wantedOctets) {
        int payload = Math.min(wantedOctets, MAX_WHOLE_OCTETS);
        if (message.length <= payload) {
            return List.of(DlpduWriter.data(typeCode, 0, destination, source, message.length)
                    .tail(0, message, 0, message.length)
                    .build());
        }
        int piece = Math.max(payload - TAG_OCTETS, Math.ceilDiv(message.length, MAX_COUNT));
        int count = Math.ceilDiv(message.length, piece);
        byte[] tag = new OctetWriter().u16be(nextTag << 4 | count).toByteArray();
        nextTag = (nextTag + 1) % TAGS;
        List<byte[]> dlpdus = new ArrayList<>(count);
        for (int n = 0; n < count; n++) {
            int octets = Math.min(piece, message.length - n * piece);
            dlpdus.add(DlpduWriter.data(typeCode, count - n, destination, source, TAG_OCTETS + octets)
                    .tail(0, tag, 0, TAG_OCTETS)
                    .tail(TAG_OCTETS, message, n * piece, octets)
                    .build());
        }
        return dlpdus;
    }
}
