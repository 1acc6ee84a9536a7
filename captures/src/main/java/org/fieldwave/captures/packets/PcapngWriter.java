package org.fieldwave.captures.packets;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.captures.io.Output;
import org.jspecify.annotations.Nullable;

/**
 * Writes pcapng with nanosecond times, and allocates nothing for a packet. When a write fails, the file is cut back
 * to its last whole block, so it stays readable, and every later write fails in the same way.
 */
public final class PcapngWriter implements Closeable, Flushable {
    private static final int FLUSH_BYTES = 1 << 16;
    private static final int MAX_TEXT_CHARS = 1 << 14;
    private static final int NANOSECONDS = 9;

    private final Output output;
    private final ByteBuffer pending =
            ByteBuffer.allocateDirect(FLUSH_BYTES + 2 * Pcapng.MAX_PACKET_BYTES).order(LITTLE_ENDIAN);
    private final UnsafeBuffer pendingView = new UnsafeBuffer(pending);
    private final CharBuffer text = CharBuffer.allocate(MAX_TEXT_CHARS);
    private final CharsetEncoder utf8 = UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
    private int blockStart;
    private int interfaces;
    private @Nullable IOException failure;

    private PcapngWriter(Output output) {
        this.output = output;
        startBlock(Pcapng.SECTION_HEADER);
        pending.putInt(Pcapng.BYTE_ORDER_MAGIC).putChar((char) 1).putChar((char) 0); // version 1.0
        pending.putLong(-1); // the section's length is not known
        putText(Pcapng.OPTION_APPLICATION, "Fieldwave");
        endBlock(true);
    }

    /** Writes to a file, a named pipe, or standard output for {@code -}. */
    public static PcapngWriter create(Path path) throws IOException {
        return new PcapngWriter(Output.create(path));
    }

    /** Declares a source of packets, at once, as a live reader needs. Returns its number, which writes take. */
    public int addInterface(int linkType, String name) throws IOException {
        requireSound();
        startBlock(Pcapng.INTERFACE_DESCRIPTION);
        pending.putInt(linkType).putInt(Pcapng.MAX_PACKET_BYTES);
        putText(Pcapng.OPTION_INTERFACE_NAME, name);
        pending.putChar((char) Pcapng.OPTION_TIME_RESOLUTION).putChar((char) 1).putInt(NANOSECONDS);
        endBlock(true);
        flush();
        return interfaces++;
    }

    /**
     * Writes a packet as it is.
     *
     * @param timeNs since 1970, UTC; earlier times are written as 0
     * @param comment empty for none
     */
    public void write(int interfaceId, long timeNs, DirectBuffer data, int offset, int length, CharSequence comment)
            throws IOException {
        write(interfaceId, timeNs, null, data, offset, length, comment);
    }

    /** Writes an 802.15.4 frame after its TAP header, to an interface of link type 283. */
    public void write(
            int interfaceId,
            long timeNs,
            @Nullable TapHeader tap,
            DirectBuffer data,
            int offset,
            int length,
            CharSequence comment)
            throws IOException {
        requireSound();
        data.boundsCheck(offset, length);
        if (interfaceId < 0 || interfaceId >= interfaces || length > Pcapng.MAX_PACKET_BYTES - TapHeader.MAX_BYTES) {
            throw new IllegalArgumentException("a packet of " + length + " bytes on interface " + interfaceId);
        }
        long time = Math.max(0, timeNs);
        startBlock(Pcapng.ENHANCED_PACKET);
        pending.putInt(interfaceId).putInt((int) (time >>> 32)).putInt((int) time);
        int dataAt = pending.position() + 2 * Integer.BYTES;
        int headerLength = tap == null ? 0 : tap.emit(pendingView, dataAt);
        pendingView.putBytes(dataAt + headerLength, data, offset, length);
        int total = headerLength + length;
        pending.putInt(total).putInt(total).position(dataAt + total);
        pad();
        putText(Pcapng.OPTION_COMMENT, comment);
        endBlock(!comment.isEmpty());
        if (pending.position() >= FLUSH_BYTES) {
            flush();
        }
    }

    @Override
    public void flush() throws IOException {
        requireSound();
        long start = output.size();
        try {
            output.write(pending.flip());
        } catch (IOException e) {
            failure = e;
            output.truncate(start + wholeBlockBytes(output.size() - start));
            throw e;
        }
        pending.clear();
    }

    /** Flushes, unless a write has already failed. */
    @Override
    public void close() throws IOException {
        try (output) {
            if (failure == null) {
                flush();
            }
        }
    }

    private void requireSound() throws IOException {
        if (failure != null) {
            throw new IOException(failure.getMessage(), failure);
        }
    }

    private int wholeBlockBytes(long written) {
        int end = 0;
        while (end < written && end + pending.getInt(end + 4) <= written) {
            end += pending.getInt(end + 4);
        }
        return end;
    }

    private void startBlock(int type) {
        blockStart = pending.position();
        pending.putInt(type).putInt(0);
    }

    private void endBlock(boolean hasOptions) {
        if (hasOptions) {
            pending.putInt(Pcapng.OPTION_END);
        }
        int length = pending.position() + Integer.BYTES - blockStart;
        pending.putInt(length).putInt(blockStart + 4, length);
    }

    private void putText(int option, CharSequence value) {
        if (value.isEmpty()) {
            return;
        }
        text.clear();
        for (int n = 0; n < Math.min(value.length(), MAX_TEXT_CHARS); n++) {
            text.put(value.charAt(n));
        }
        int valueAt = pending.putInt(option).position();
        utf8.reset().encode(text.flip(), pending, true);
        pending.putChar(valueAt - 2, (char) (pending.position() - valueAt));
        pad();
    }

    private void pad() {
        while (pending.position() % 4 != 0) {
            pending.put((byte) 0);
        }
    }
}
