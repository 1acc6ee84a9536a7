package org.fieldwave.mac.isa100.frame;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.ieee802154.MacHeaderWriter;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.Octets;

/** Writes what {@link Dpdu} reads, from index 0. Call the methods in their order here. Free of allocation. */
public final class DpduWriter {
    private final MacHeaderWriter header = new MacHeaderWriter();
    private final LinkSeal seal = new LinkSeal();
    private MutableDirectBuffer out = new UnsafeBuffer();
    private long source;
    private long destination;
    private int sequence;
    private int flagsOffset;
    private int position;
    private int payloadLength;
    private boolean encrypts;

    /** Either address may be {@link Address#NONE}. */
    public DpduWriter begin(MutableDirectBuffer target, int sequence, int subnet, long destination, long source) {
        out = target;
        this.source = source;
        this.destination = destination;
        this.sequence = sequence;
        boolean addressed = destination != Address.NONE;
        flagsOffset = header.begin(FrameType.DATA, Edition.OF_2006, sequence)
                .destination(addressed ? subnet : MacHeader.ABSENT, Address.mode(destination), destination)
                .source(addressed || source == Address.NONE ? MacHeader.ABSENT : subnet, Address.mode(source), source)
                .write(target, 0);
        payloadLength = 0;
        return this;
    }

    /** {@code wanted} is a sum of {@link Dpdu}'s flags. */
    public DpduWriter control(int wanted, int keyId, boolean encrypts) {
        this.encrypts = encrypts;
        out.putByte(flagsOffset, (byte) wanted);
        out.putByte(flagsOffset + 1, (byte) (encrypts ? Dpdu.ENCRYPTED : Dpdu.AUTHENTICATED));
        position = Octets.putLittleEndian(out, flagsOffset + 2, 1, keyId);
        return this;
    }

    public DpduWriter slowHopOffset(int offset) {
        return added(Dpdu.HAS_SLOW_HOP_OFFSET, ExtUint.write(out, position, offset));
    }

    /** {@code taiNs} is when this frame's delimiter will end. */
    public DpduWriter advertisement(long taiNs, SuperframeRow superframe, JoinInfo join) {
        return added(Dpdu.HAS_AUXILIARY, Advertisement.write(out, position, taiNs, superframe, join));
    }

    public DpduWriter solicitation(int interval, int subnet) {
        return added(Dpdu.HAS_AUXILIARY, Auxiliary.writeSolicitation(out, position, interval, subnet));
    }

    private DpduWriter added(int flag, int end) {
        out.putByte(flagsOffset, (byte) (out.getByte(flagsOffset) | flag));
        position = end;
        return this;
    }

    public DpduWriter payload(RouteHeader route, DirectBuffer payload, int offset, int length) {
        position = route.write(out, position, source, destination);
        out.putBytes(position, payload, offset, length);
        position += length;
        payloadLength = length;
        return this;
    }

    /** Appends the MIC and the FCS, and returns the PSDU's length. */
    public int finish(Ccm key, long senderEui64, int slotTime, int channel) {
        LinkSeal.putNonce(key, senderEui64, slotTime, sequence);
        return seal.cover(
                        out,
                        encrypts ? position - payloadLength : position,
                        flagsOffset + 3,
                        1,
                        channel - HopPattern.FIRST_CHANNEL)
                .seal(key, out, position);
    }

    /** Of the frame just finished: its acknowledgement will cover it. */
    public int mic() {
        return (int) Octets.bigEndian(out, position, LinkSeal.MIC_OCTETS);
    }
}
