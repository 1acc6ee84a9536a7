package org.fieldwave.runtime.autbus;

import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;

/**
 * A code block as a packet of a capture. Numbers are big-endian.
 *
 * <pre>
 * 0 version, 1   1 flags: 1 CRC holds, 2 upper band, 4 second block   2 working mode, 0 to 21   3 symbol
 * 4 frame, 8 octets   12 SNR in dB, float   16 corrected octets   17 the block, without its CRC
 * </pre>
 */
final class CodeBlockPacket {
    static final int LINK_TYPE = LinkType.USER1;

    private static final int VERSION = 1;
    private static final int CRC_OK = 1;
    private static final int UPPER_BAND = 2;
    private static final int SECOND_BLOCK = 4;
    private static final int FLAGS_AT = 1;
    private static final int MODE_AT = 2;
    private static final int SYMBOL_AT = 3;
    private static final int FRAME_AT = 4;
    private static final int SNR_AT = 12;
    private static final int CORRECTED_AT = 16;
    private static final int BLOCK_AT = 17;

    static final int MAX_OCTETS = BLOCK_AT + WorkingMode.MAX_BLOCK_OCTETS;

    private CodeBlockPacket() {}

    /** Returns the packet's length. */
    static int write(CodeBlock block, MutableDirectBuffer packet) {
        int flags = (block.crcOk() ? CRC_OK : 0) | (block.band().index() * UPPER_BAND) | (block.index() * SECOND_BLOCK);
        packet.putByte(0, (byte) VERSION);
        packet.putByte(FLAGS_AT, (byte) flags);
        packet.putByte(MODE_AT, (byte) block.mode().number());
        packet.putByte(SYMBOL_AT, (byte) block.symbol());
        packet.putLong(FRAME_AT, block.frame(), ByteOrder.BIG_ENDIAN);
        packet.putFloat(SNR_AT, block.snrDb(), ByteOrder.BIG_ENDIAN);
        packet.putByte(CORRECTED_AT, (byte) block.correctedOctets());
        packet.putBytes(BLOCK_AT, block.octets(), 0, block.length());
        return BLOCK_AT + block.length();
    }

    /** False if the packet is no whole code block. */
    static boolean read(Packet packet, CodeBlock into) {
        DirectBuffer data = packet.data();
        if (packet.linkType() != LINK_TYPE || data.capacity() < BLOCK_AT || data.getByte(0) != VERSION) {
            return false;
        }
        int number = data.getByte(MODE_AT) & 0xFF;
        int symbol = data.getByte(SYMBOL_AT) & 0xFF;
        if (number >= WorkingMode.ALL.size()
                || symbol >= TransmitMode.SYMBOLS_PER_FRAME
                || data.capacity() != BLOCK_AT + WorkingMode.ALL.get(number).blockOctets()) {
            return false;
        }
        int flags = data.getByte(FLAGS_AT);
        SideBand band = (flags & UPPER_BAND) == 0 ? SideBand.LOWER : SideBand.UPPER;
        into.content(
                        WorkingMode.ALL.get(number),
                        data,
                        BLOCK_AT,
                        (flags & CRC_OK) != 0,
                        data.getByte(CORRECTED_AT) & 0xFF)
                .place(
                        data.getLong(FRAME_AT, ByteOrder.BIG_ENDIAN),
                        symbol,
                        band,
                        (flags & SECOND_BLOCK) / SECOND_BLOCK)
                .measured(0, Double.NaN, data.getFloat(SNR_AT, ByteOrder.BIG_ENDIAN));
        return true;
    }
}
