package org.fieldwave.captures.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.fieldwave.captures.io.ByteStream;

/** The header of a RIFF chunk. */
record Chunk(String name, long size) {
    /** The header {@code ahead} bytes on, unless what is there does not look like one. Consumes nothing. */
    static Optional<Chunk> peek(ByteStream in, int ahead) throws IOException {
        byte[] header = in.peek(ahead + Wav.CHUNK_HEADER_BYTES);
        if (header.length < ahead + Wav.CHUNK_HEADER_BYTES) {
            return Optional.empty();
        }
        String name = new String(header, ahead, 4, ISO_8859_1);
        long size = Integer.toUnsignedLong(
                ByteBuffer.wrap(header).order(LITTLE_ENDIAN).getInt(ahead + 4));
        return Optional.of(new Chunk(name, size)).filter(_ -> name.matches("[!-~][ -~]{3}"));
    }

    /** Passes the zero byte that pads a chunk of odd size. Some writers leave it out. */
    static void skipPadding(ByteStream in, long size) throws IOException {
        if (size % 2 != 0 && peek(in, 0).isEmpty()) {
            in.skip(1);
        }
    }
}
