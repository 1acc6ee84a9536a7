package org.fieldwave.mac.lldn.frame;

import java.nio.ByteBuffer;
import java.util.BitSet;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Records;

/** Writes the proposal's frames, each over the last, with their FCS. Only {@link #command} allocates. */
public final class ShortFrameWriter {
    private final UnsafeBuffer psdu = new UnsafeBuffer(ByteBuffer.allocateDirect(Transceiver.MAX_PSDU_OCTETS));
    private int length;

    public DirectBuffer psdu() {
        return psdu;
    }

    public int length() {
        return length;
    }

    /** For any mode but online (4.2.2). */
    public void setupBeacon(Mode mode) {
        psdu.putByte(1, (byte) mode.bits);
        finish(Subtype.BEACON, 2);
    }

    /** Acknowledges the slots that are set in {@code received} (4.2.1). */
    public void onlineBeacon(boolean downlink, BitSet received, int slots) {
        int end = ShortFrame.onlineBeaconOctets(slots) - Crc16.OCTETS;
        psdu.setMemory(1, end - 1, (byte) 0);
        psdu.putByte(1, (byte) (downlink ? ShortFrame.DOWNLINK : 0));
        for (int slot = received.nextSetBit(0); slot >= 0 && slot < slots; slot = received.nextSetBit(slot + 1)) {
            int bit = ShortFrame.FIRST_ACK_BIT + slot;
            int at = 1 + bit / Byte.SIZE;
            psdu.putByte(at, (byte) (psdu.getByte(at) | 1 << (bit % Byte.SIZE)));
        }
        finish(Subtype.BEACON, end);
    }

    /** A reading from the assignment's holder, or a setpoint to it. */
    public void data(Assignment assignment, int valueOctets, long value) {
        int at = assignment.addressed()
                ? Octets.putLittleEndian(psdu, 1, ShortFrame.ADDRESS_OCTETS, assignment.shortAddress())
                : 1;
        finish(Subtype.DATA, Octets.putLittleEndian(psdu, at, valueOctets, value));
    }

    public void ack(AckType type) {
        psdu.putByte(1, (byte) Numbering.proposalCode(type));
        finish(Subtype.ACK, 2);
    }

    public void command(Command command) {
        OctetWriter payload = new OctetWriter().u8(Numbering.proposalCode(command.type()));
        psdu.putBytes(1, Records.write(command, payload).toByteArray());
        finish(Subtype.COMMAND, 1 + payload.length());
    }

    private void finish(Subtype subtype, int end) {
        psdu.putByte(0, (byte) (ShortFrame.FRAME_TYPE | Numbering.proposalCode(subtype) << ShortFrame.SUBTYPE_SHIFT));
        length = Octets.appendFcs(psdu, 0, end);
    }
}
