package org.fieldwave.mac.ieee802154;

import org.agrona.DirectBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.wire.OctetReader;

/**
 * A view of a MAC frame (7.2), length-checked once and free of allocation.
 *
 * <pre>
 * control | sequence | dst PAN | dst | src PAN | src | security | header IEs | payload IEs | payload | MIC | FCS
 *  1 or 2    0 or 1    0 or 2   0/2/8  0 or 2   0/2/8   0..14
 * </pre>
 */
public final class MacHeader {
    /** Stands for a sequence number or PAN id that the frame does not carry. */
    public static final int ABSENT = -1;

    public static final int BROADCAST = 0xFFFF;

    private final OctetReader in = new OctetReader();
    private final SecurityHeader security = new SecurityHeader();
    private final InformationElements elements = new InformationElements();
    private FrameType type = FrameType.DATA;
    private FrameControl layout = FrameControl.GENERAL;
    private Edition edition = Edition.OF_2003;
    private AddressMode destinationMode = AddressMode.NONE;
    private AddressMode sourceMode = AddressMode.NONE;
    private int control;
    private int sequence;
    private int destinationPan;
    private int sourcePan;
    private long destination;
    private long source;
    private int headerElementsOffset;
    private int privateOffset;
    private int payloadOffset;
    private int payloadEnd;

    /** Views a received frame. */
    public boolean wrap(Frame frame) {
        return wrap(frame.octets(), 0, frame.length());
    }

    /**
     * Views a PSDU, whose length includes the FCS, which is not checked. Returns whether it is well-formed; if not, the
     * accessors mean nothing.
     */
    public boolean wrap(DirectBuffer buffer, int offset, int length) {
        in.wrap(buffer, offset, length - Crc16.OCTETS);
        if (!readControl() || !readAddressing()) {
            return false;
        }
        int micOctets = 0;
        if (hasSecurityHeader()) {
            security.read(in, edition);
            micOctets = security.micOctets();
        }
        payloadEnd = offset + length - Crc16.OCTETS - micOctets;
        headerElementsOffset = privateOffset = payloadOffset = in.position();
        return in.ok() && payloadOffset <= payloadEnd && (!hasElements() || passElements(buffer));
    }

    private boolean readControl() {
        control = in.u8();
        FrameType frameType = FrameType.of(control & FrameControl.TYPE_MASK);
        if (frameType == null) {
            return false;
        }
        boolean multipurpose = frameType == FrameType.MULTIPURPOSE;
        if (!multipurpose || (control & FrameControl.LONG_CONTROL) != 0) {
            control |= in.u8() << 8;
        }
        layout = FrameControl.of(frameType);
        int version = control >> FrameControl.VERSION_SHIFT & 3;
        Edition frameEdition = multipurpose ? (version == 0 ? Edition.OF_2015 : null) : Edition.of(version);
        AddressMode to = AddressMode.of(control >> layout.destinationShift & 3);
        AddressMode from = AddressMode.of(control >> layout.sourceShift & 3);
        if (frameEdition == null || to == null || from == null) {
            return false;
        }
        type = frameType;
        edition = frameEdition;
        destinationMode = to;
        sourceMode = from;
        return true;
    }

    private boolean readAddressing() {
        PanIds pans = type == FrameType.MULTIPURPOSE
                ? (has(layout.panId) ? PanIds.DESTINATION : PanIds.NEITHER)
                : PanIds.of(edition, destinationMode, sourceMode, has(layout.panId));
        if (pans == null) {
            return false;
        }
        sequence = edition == Edition.OF_2015 && has(layout.sequenceSuppressed) ? ABSENT : in.u8();
        destinationPan = pans.destination ? in.u16le() : ABSENT;
        destination = in.littleEndian(destinationMode.octets());
        sourcePan = pans.source ? in.u16le() : ABSENT;
        source = in.littleEndian(sourceMode.octets());
        return true;
    }

    private boolean passElements(DirectBuffer buffer) {
        elements.wrap(InformationElements.Kind.HEADER, buffer, payloadOffset, payloadEnd - payloadOffset);
        boolean wellFormed = elements.passAll();
        privateOffset = payloadOffset = elements.position();
        if (wellFormed && elements.payloadElementsFollow() && !encrypted()) {
            elements.wrap(InformationElements.Kind.PAYLOAD, buffer, payloadOffset, payloadEnd - payloadOffset);
            wellFormed = elements.passAll();
            payloadOffset = elements.position();
        }
        return wellFormed;
    }

    private boolean has(int bit) {
        return (control & bit) != 0;
    }

    /** The frame control field, first octet lowest. */
    public int control() {
        return control;
    }

    public FrameType type() {
        return type;
    }

    public Edition edition() {
        return edition;
    }

    public boolean secured() {
        return has(layout.secured);
    }

    public boolean framePending() {
        return has(layout.framePending);
    }

    public boolean ackRequest() {
        return has(layout.ackRequest);
    }

    public boolean hasElements() {
        return edition == Edition.OF_2015 && has(layout.elementsPresent);
    }

    /** The 2003 edition has none: its security fields lie in the payload and depend on a suite that the frame does not name. */
    public boolean hasSecurityHeader() {
        return secured() && edition != Edition.OF_2003;
    }

    /** Whether the payload is, or in the 2003 edition may be, ciphertext. */
    public boolean encrypted() {
        return secured() && (!hasSecurityHeader() || security.encrypts());
    }

    /** Meaningful if {@link #hasSecurityHeader}. */
    public SecurityHeader security() {
        return security;
    }

    /** Or {@link #ABSENT}. */
    public int sequence() {
        return sequence;
    }

    /** Or {@link #ABSENT}. */
    public int destinationPan() {
        return destinationPan;
    }

    /** Or {@link #ABSENT}, as when it is the destination's. */
    public int sourcePan() {
        return sourcePan;
    }

    /** The destination's PAN id, or else the source's, or {@link #ABSENT}. */
    public int pan() {
        return destinationPan != ABSENT ? destinationPan : sourcePan;
    }

    public AddressMode destinationMode() {
        return destinationMode;
    }

    public AddressMode sourceMode() {
        return sourceMode;
    }

    public long destination() {
        return destination;
    }

    public long source() {
        return source;
    }

    /** The index in the buffer of the header IEs, which end at {@link #headerEnd}. */
    public int headerElementsOffset() {
        return headerElementsOffset;
    }

    /** The index in the buffer after the header. Payload IEs that can be read lie between here and the payload. */
    public int headerEnd() {
        return privateOffset;
    }

    public int payloadOffset() {
        return payloadOffset;
    }

    /** Without the MIC that the security header announces, and without the FCS. */
    public int payloadLength() {
        return payloadEnd - payloadOffset;
    }
}
