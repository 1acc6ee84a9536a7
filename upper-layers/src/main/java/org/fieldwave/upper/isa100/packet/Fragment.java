package org.fieldwave.upper.isa100.packet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;

/**
 * A piece of a packet that is too long for one frame.
 *
 * @param size of the whole packet, as it is compressed
 * @param tag the same in all its pieces
 */
public record Fragment(int size, int tag, int offset, Bytes content) {
    private static final int FIRST = 0xC000;
    private static final int LATER = 0xE000;
    private static final int SIZE_MASK = 0x07FF;
    private static final int HEADER_OCTETS = 5;
    private static final int UNIT_OCTETS = 8;

    static boolean isDispatch(int octet) {
        int kind = octet << 8 & ~SIZE_MASK;
        return kind == FIRST || kind == LATER;
    }

    /** The packet itself if it fits {@code room} octets, otherwise its fragments. */
    public static List<byte[]> split(byte[] packet, int room, int tag) {
        if (packet.length <= room) {
            return List.of(packet);
        }
        List<byte[]> pieces = new ArrayList<>();
        int step = (room - HEADER_OCTETS) / UNIT_OCTETS * UNIT_OCTETS;
        for (int offset = 0; offset < packet.length; offset += step) {
            OctetWriter out = new OctetWriter()
                    .u16be((offset == 0 ? FIRST : LATER) | packet.length)
                    .u16be(tag);
            if (offset > 0) {
                out.u8(offset / UNIT_OCTETS);
            }
            pieces.add(out.octets(Arrays.copyOfRange(packet, offset, Math.min(offset + step, packet.length)))
                    .toByteArray());
        }
        return pieces;
    }

    /** Empty unless it is a fragment that lies within its packet. */
    public static Optional<Fragment> read(byte[] payload) {
        OctetReader in = OctetReader.of(payload);
        int head = in.u16be();
        int tag = in.u16be();
        int offset = (head & ~SIZE_MASK) == LATER ? in.u8() * UNIT_OCTETS : 0;
        int size = head & SIZE_MASK;
        return isDispatch(head >> 8) && in.remaining() > 0 && offset + in.remaining() <= size
                ? Optional.of(new Fragment(size, tag, offset, Bytes.of(in.rest())))
                : Optional.empty();
    }
}
