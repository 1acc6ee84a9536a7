package org.fieldwave.captures.packets;

import java.io.IOException;
import java.nio.ByteOrder;
import org.fieldwave.captures.io.ByteStream;

/**
 * Classic pcap.
 *
 * <pre>
 * header: | magic: 4 | version: 2 + 2 | unused: 8 | snap length: 4 | link type: 4 |
 * record: | seconds: 4 | micro- or nanoseconds: 4 | captured length: 4 | original length: 4 | packet |
 * </pre>
 */
final class PcapParser extends PacketParser {
    private static final int MICROSECOND_MAGIC = 0xA1B2C3D4;
    private static final int NANOSECOND_MAGIC = 0xA1B23C4D;
    private static final int HEADER_BYTES = 24;
    private static final int RECORD_HEADER_BYTES = 16;

    private int linkType;
    private int nsPerTick;

    PcapParser(ByteStream in) {
        super(in);
    }

    static boolean isMagic(int word) {
        return isInOrder(word) || isInOrder(Integer.reverseBytes(word));
    }

    @Override
    boolean next(Packet packet) throws IOException, Fault {
        if (nsPerTick == 0) {
            readHeader();
        }
        if (!startRecord(RECORD_HEADER_BYTES)) {
            return false;
        }
        long length = unsignedAt(8);
        if (length > Pcapng.MAX_PACKET_BYTES) {
            throw damaged("a packet of " + length + " bytes");
        }
        extendRecord(RECORD_HEADER_BYTES + (int) length);
        long timeNs = unsignedAt(0) * 1_000_000_000 + unsignedAt(4) * nsPerTick;
        packet.advance(linkType, timeNs, record, RECORD_HEADER_BYTES, (int) length, record.getInt(12));
        return true;
    }

    private void readHeader() throws IOException, Fault {
        startRecord(HEADER_BYTES);
        if (!isInOrder(record.getInt(0))) {
            record.order(ByteOrder.LITTLE_ENDIAN);
        }
        nsPerTick = record.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
        linkType = record.getInt(20) & 0xFFFF;
    }

    private static boolean isInOrder(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }
}
