package org.fieldwave.mac.wirelesshart.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.ieee802154.MacHeaderWriter;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.Octets;

/**
 * Writes what {@link Dlpdu} reads. Reusable and free of allocation.
 *
 * <pre>
 * int length = writer.begin(buffer, 0, asn, networkId, to, from)
 *         .specifier(DlpduType.DATA, Priority.COMMAND, true)
 *         .payload(npdu, 0, npduLength)
 *         .finish(networkKey);
 * </pre>
 */
public final class DlpduWriter {
    private final MacHeaderWriter header = new MacHeaderWriter();
    private MutableDirectBuffer buffer = new UnsafeBuffer();
    private int start;
    private int position;
    private long asn;
    private long source;

    public DlpduWriter begin(
            MutableDirectBuffer target, int offset, long asn, int networkId, long destination, long source) {
        buffer = target;
        start = offset;
        this.asn = asn;
        this.source = source;
        position = header.begin(FrameType.DATA, Edition.OF_2003, (int) (asn & 0xFF))
                .destination(networkId, modeOf(destination), destination)
                .source(MacHeader.ABSENT, modeOf(source), source)
                .write(target, offset);
        return this;
    }

    /** An ACK keeps the priority and the key of the frame it answers. */
    public DlpduWriter specifier(DlpduType type, Priority priority, boolean usesNetworkKey) {
        int key = usesNetworkKey ? Dlpdu.NETWORK_KEY : 0;
        buffer.putByte(position++, (byte) (priority.code() << Dlpdu.PRIORITY_SHIFT | key | type.code()));
        return this;
    }

    public DlpduWriter payload(DirectBuffer payload, int offset, int length) {
        buffer.putBytes(position, payload, offset, length);
        position += length;
        return this;
    }

    /** The payload of an ACK. */
    public DlpduWriter ack(int code, int timeAdjustmentUs) {
        buffer.putByte(position, (byte) code);
        int adjustment = Math.clamp(timeAdjustmentUs, Short.MIN_VALUE, Short.MAX_VALUE);
        position = Octets.putBigEndian(buffer, position + 1, 2, adjustment);
        return this;
    }

    /** The payload of an advertisement, which starts with this frame's ASN. */
    public DlpduWriter advertisement(Advertisement advertisement) {
        position = advertisement.write(buffer, Octets.putBigEndian(buffer, position, Dlpdu.ASN_OCTETS, asn));
        return this;
    }

    /** Appends the MIC and the FCS, and returns the PSDU's length. */
    public int finish(Ccm key) {
        int length = position - start;
        if (length + Dlpdu.MIC_OCTETS + Crc16.OCTETS > Dlpdu.MAX_OCTETS) {
            throw new IllegalStateException("the payload does not fit a frame");
        }
        Dlpdu.putNonce(key, asn, source);
        key.sign(buffer, start, length, Dlpdu.MIC_OCTETS);
        return Octets.appendFcs(buffer, start, length + Dlpdu.MIC_OCTETS);
    }

    private static AddressMode modeOf(long address) {
        return Address.isLong(address) ? AddressMode.EXTENDED : AddressMode.SHORT;
    }
}
