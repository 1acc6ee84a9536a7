package org.fieldwave.captures.packets;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.fieldwave.captures.io.ByteStream;

/** What pcap and pcapng share: a file is a run of records, each read whole into one buffer. */
abstract class PacketParser {
    /** The file cannot be read beyond this point. The message continues a sentence that starts with its name. */
    static final class Fault extends Exception {
        private final boolean followsWholeHeader;

        Fault(String message, boolean followsWholeHeader) {
            super(message);
            this.followsWholeHeader = followsWholeHeader;
        }

        /** Whether the file was sound until it was cut off after its header, as when a capture is interrupted. */
        boolean followsWholeHeader() {
            return followsWholeHeader;
        }
    }

    final ByteStream in;
    ByteBuffer record = ByteBuffer.allocate(1 << 12);
    private long recordStart;

    PacketParser(ByteStream in) {
        this.in = in;
    }

    /** Points the packet at the file's next one; false at the file's proper end. */
    abstract boolean next(Packet packet) throws IOException, Fault;

    /** Reads the first bytes of a record; false at the file's proper end. */
    final boolean startRecord(int bytes) throws IOException, Fault {
        recordStart = in.position();
        int count = in.fill(record.clear().limit(bytes));
        if (count < bytes && (count > 0 || in.wasCutOff())) {
            throw cutOff();
        }
        return count > 0;
    }

    /** Reads on until the buffer holds the record's first {@code bytes}. */
    final void extendRecord(int bytes) throws IOException, Fault {
        if (bytes > record.capacity()) {
            record = ByteBuffer.allocate(2 * bytes).order(record.order()).put(record.flip());
        }
        in.fill(record.limit(bytes));
        if (record.hasRemaining()) {
            throw cutOff();
        }
    }

    final Fault cutOff() {
        return new Fault("is cut off at byte " + in.position(), recordStart > 0);
    }

    final Fault damaged(String what) {
        return new Fault("is damaged at byte " + recordStart + " (" + what + ")", false);
    }

    final long unsignedAt(int offset) {
        return Integer.toUnsignedLong(record.getInt(offset));
    }
}
