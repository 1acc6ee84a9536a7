package org.fieldwave.captures.packets;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.fieldwave.captures.io.ByteStream;

/** pcapng: sections, each with its own byte order and interfaces. Blocks that hold no packet are passed over. */
final class PcapngParser extends PacketParser {
    private static final int SHORTEST_BLOCK_BYTES = 12;
    private static final int MAX_BLOCK_BYTES = 1 << 24;
    private static final int MAX_INTERFACES = 1 << 16;
    private static final int INTERFACE_OPTIONS_AT = 16;
    private static final int PACKET_DATA_AT = 28;
    private static final int SIMPLE_PACKET_DATA_AT = 12;
    private static final int MICROSECONDS = 6;
    private static final long NS_PER_SECOND = 1_000_000_000;

    /** @param resolution a tick is 10^-resolution s or, with bit 7 set, 2^-(the other bits) s */
    private record Interface(int linkType, long snapLength, int resolution, long offsetSeconds) {
        long nsOf(long ticks) {
            boolean binary = (resolution & 0x80) != 0;
            return offsetSeconds * NS_PER_SECOND + (binary ? binaryNs(ticks, resolution & 0x7F) : decimalNs(ticks));
        }

        private long decimalNs(long ticks) {
            long ns = ticks;
            for (int digits = resolution; digits < 9; digits++) {
                ns *= 10;
            }
            for (int digits = resolution; digits > 9; digits--) {
                ns = Long.divideUnsigned(ns, 10);
            }
            return ns;
        }

        private static long binaryNs(long ticks, int bits) {
            long high = Math.unsignedMultiplyHigh(ticks, NS_PER_SECOND);
            long low = ticks * NS_PER_SECOND;
            if (bits >= Long.SIZE) {
                return high >>> (bits - Long.SIZE);
            }
            return bits == 0 ? low : (high << (Long.SIZE - bits)) | (low >>> bits);
        }
    }

    private final List<Interface> interfaces = new ArrayList<>();

    /** Where the block's closing length starts. */
    private int bodyEnd;

    PcapngParser(ByteStream in) {
        super(in);
    }

    @Override
    boolean next(Packet packet) throws IOException, Fault {
        while (readBlock()) {
            switch (record.getInt(0)) {
                case Pcapng.SECTION_HEADER -> interfaces.clear();
                case Pcapng.INTERFACE_DESCRIPTION -> addInterface();
                case Pcapng.ENHANCED_PACKET -> {
                    return timedPacket(unsignedAt(8), packet);
                }
                case Pcapng.OBSOLETE_PACKET -> {
                    return timedPacket(record.getChar(8), packet);
                }
                case Pcapng.SIMPLE_PACKET -> {
                    return simplePacket(packet);
                }
                default -> {}
            }
        }
        return false;
    }

    private boolean readBlock() throws IOException, Fault {
        if (!startRecord(SHORTEST_BLOCK_BYTES)) {
            return false;
        }
        if (record.getInt(0) == Pcapng.SECTION_HEADER) {
            boolean bigEndian = record.order(ByteOrder.BIG_ENDIAN).getInt(8) == Pcapng.BYTE_ORDER_MAGIC;
            record.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            if (record.getInt(8) != Pcapng.BYTE_ORDER_MAGIC) {
                throw damaged("a section of unknown byte order");
            }
        }
        long length = unsignedAt(4);
        if (length < SHORTEST_BLOCK_BYTES || length > MAX_BLOCK_BYTES || length % 4 != 0) {
            throw damaged("a block of " + length + " bytes");
        }
        extendRecord((int) length);
        bodyEnd = (int) length - Integer.BYTES;
        if (unsignedAt(bodyEnd) != length) {
            throw damaged("a block whose two lengths differ");
        }
        return true;
    }

    private void addInterface() throws Fault {
        requireBody(INTERFACE_OPTIONS_AT);
        if (interfaces.size() == MAX_INTERFACES) {
            throw damaged("more than " + MAX_INTERFACES + " interfaces");
        }
        int resolutionAt = findOption(INTERFACE_OPTIONS_AT, Pcapng.OPTION_TIME_RESOLUTION, 1);
        int offsetAt = findOption(INTERFACE_OPTIONS_AT, Pcapng.OPTION_TIME_OFFSET, Long.BYTES);
        interfaces.add(new Interface(
                record.getChar(8),
                unsignedAt(12),
                resolutionAt < 0 ? MICROSECONDS : record.get(resolutionAt) & 0xFF,
                offsetAt < 0 ? 0 : record.getLong(offsetAt)));
    }

    private boolean timedPacket(long interfaceId, Packet packet) throws Fault {
        requireBody(PACKET_DATA_AT);
        Interface source = interfaceOf(interfaceId);
        requireBody(PACKET_DATA_AT + unsignedAt(20));
        int length = record.getInt(20);
        long timeNs = source.nsOf((unsignedAt(12) << 32) | unsignedAt(16));
        packet.advance(source.linkType(), timeNs, record, PACKET_DATA_AT, length, record.getInt(24));
        return true;
    }

    /** Such a packet has no time, so it keeps that of the one before. */
    private boolean simplePacket(Packet packet) throws Fault {
        requireBody(SIMPLE_PACKET_DATA_AT);
        Interface source = interfaceOf(0);
        long length = source.snapLength() == 0 ? unsignedAt(8) : Math.min(unsignedAt(8), source.snapLength());
        requireBody(SIMPLE_PACKET_DATA_AT + length);
        packet.advance(
                source.linkType(), packet.timeNs(), record, SIMPLE_PACKET_DATA_AT, (int) length, record.getInt(8));
        return true;
    }

    /** Where the value of the first such option starts, or -1. */
    private int findOption(int from, int code, int leastBytes) {
        int at = from;
        while (at + 4 <= bodyEnd && record.getChar(at) != Pcapng.OPTION_END) {
            int length = record.getChar(at + 2);
            if (record.getChar(at) == code && length >= leastBytes && at + 4 + length <= bodyEnd) {
                return at + 4;
            }
            at += 4 + Pcapng.padded(length);
        }
        return -1;
    }

    private Interface interfaceOf(long id) throws Fault {
        if (id >= interfaces.size()) {
            throw damaged("a packet from the undeclared interface " + id);
        }
        return interfaces.get((int) id);
    }

    private void requireBody(long end) throws Fault {
        if (end > bodyEnd) {
            throw damaged("a block too short for its content");
        }
    }
}
