package org.fieldwave.mac.isa100.frame;

import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeaderWriter;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.Octets;

/** Writes what {@link Ack} reads, from index 0. Call the methods in their order here. Free of allocation. */
public final class AckWriter {
    private final MacHeaderWriter header = new MacHeaderWriter();
    private final LinkSeal seal = new LinkSeal();
    private MutableDirectBuffer out = new UnsafeBuffer();
    private long eui64;
    private int sequence;
    private int answeredMic;
    private int flagsOffset;
    private int position;

    /** {@code eui64} is the acknowledger's own. It is sent if the frame asks for it. */
    public AckWriter begin(MutableDirectBuffer target, Dpdu answered, long eui64, Ack.Kind kind) {
        out = target;
        this.eui64 = eui64;
        sequence = answered.sequence();
        answeredMic = answered.mic();
        header.begin(FrameType.DATA, Edition.OF_2006, sequence);
        if (answered.has(Dpdu.EUI64_WANTED)) {
            header.source(answered.subnet(), AddressMode.EXTENDED, eui64);
        }
        flagsOffset = header.write(target, 0);
        position = Octets.putLittleEndian(out, flagsOffset, 1, kind.code << Ack.KIND_SHIFT | Ack.MARK);
        return this;
    }

    public AckWriter arrival(long sinceSlotStartNs) {
        long ticks = Math.clamp(Tai.toTicks(sinceSlotStartNs, Tai.FINE_BITS), 0, 0xFFFF);
        return added(Ack.HAS_ARRIVAL, Octets.putLittleEndian(out, position, 2, ticks));
    }

    public AckWriter slowHopOffset(int offset) {
        return added(Ack.HAS_SLOW_HOP_OFFSET, ExtUint.write(out, position, offset));
    }

    public AckWriter signalReport(int levelDbm, int quality) {
        return added(Ack.HAS_AUXILIARY, Auxiliary.writeSignalReport(out, position, levelDbm, quality));
    }

    private AckWriter added(int flag, int end) {
        out.putByte(flagsOffset, (byte) (out.getByte(flagsOffset) | flag));
        position = end;
        return this;
    }

    /** Appends the MIC and the FCS, and returns the PSDU's length. */
    public int finish(Ccm key, int slotTime) {
        LinkSeal.putNonce(key, eui64, slotTime, sequence);
        return seal.cover(out, position, flagsOffset + 1, LinkSeal.MIC_OCTETS, answeredMic)
                .seal(key, out, position);
    }
}
