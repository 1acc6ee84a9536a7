package org.fieldwave.captures.packets;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.zip.CRC32;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;

/** The 802.15.4 frame in a packet of link type 195, 230 or 283. One instance serves many packets. */
public final class WpanPacket {
    /** The longest PSDU of any 802.15.4 PHY. */
    public static final int MAX_OCTETS = 2047;

    private final byte[] octets = new byte[MAX_OCTETS];
    private final UnsafeBuffer psdu = new UnsafeBuffer(octets);
    private final TapHeader tap = new TapHeader();
    private final CRC32 crc32 = new CRC32();
    private boolean fcsOk;

    /** Takes the packet's frame; false if the link type is another or the packet is malformed. */
    public boolean wrap(Packet packet) {
        DirectBuffer data = packet.data();
        int start = readHeader(packet);
        int missing = packet.originalLength() - data.capacity();
        if (tap.fcsKind() != FcsKind.NONE && missing == fcsOctets()) {
            // Sniffers whose radio drops the FCS say so by a captured length that leaves it out.
            tap.fcsKind(FcsKind.NONE);
            missing = 0;
        }
        int captured = data.capacity() - start;
        int length = captured + (tap.fcsKind() == FcsKind.NONE ? Crc16.OCTETS : 0);
        if (start < 0 || length <= fcsOctets() || length > MAX_OCTETS) {
            return false;
        }
        data.getBytes(start, octets, 0, captured);
        psdu.wrap(octets, 0, length);
        if (tap.fcsKind() == FcsKind.NONE) {
            psdu.putShort(captured, (short) Crc16.of(psdu, 0, captured), LITTLE_ENDIAN);
        }
        // Some tools count the FCS that link type 230 leaves out in the original length.
        boolean whole = missing == 0 || (tap.fcsKind() == FcsKind.NONE && missing == Crc16.OCTETS);
        fcsOk = whole && (tap.fcsKind() == FcsKind.CRC32 ? crc32Holds(length) : Crc16.holds(psdu, 0, length));
        return true;
    }

    /** The frame and no more, with its FCS. Where none was captured, the right CRC-16 is appended. */
    public DirectBuffer psdu() {
        return psdu;
    }

    /** How many octets at the end of {@link #psdu()} are its FCS. */
    public int fcsOctets() {
        return tap.fcsKind() == FcsKind.CRC32 ? Integer.BYTES : Crc16.OCTETS;
    }

    /** Whether the frame was captured whole and its FCS holds. */
    public boolean fcsOk() {
        return fcsOk;
    }

    /** What the sniffer said of the frame. Link types 195 and 230 say only what kind of FCS was captured. */
    public TapHeader tap() {
        return tap;
    }

    private int readHeader(Packet packet) {
        if (packet.linkType() == LinkType.WPAN_TAP) {
            return tap.parse(packet.data());
        }
        tap.clear().fcsKind(packet.linkType() == LinkType.WPAN_NO_FCS ? FcsKind.NONE : FcsKind.CRC16);
        return LinkType.isWpan(packet.linkType()) ? 0 : TapHeader.ABSENT;
    }

    private boolean crc32Holds(int length) {
        crc32.reset();
        crc32.update(octets, 0, length - Integer.BYTES);
        return (int) crc32.getValue() == psdu.getInt(length - Integer.BYTES, LITTLE_ENDIAN);
    }
}
