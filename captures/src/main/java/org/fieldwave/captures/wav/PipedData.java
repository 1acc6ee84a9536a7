package org.fieldwave.captures.wav;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.fieldwave.captures.io.ByteStream;

/**
 * The data chunk of a WAV file whose length cannot be looked up. It ends at its stated size if another chunk follows
 * there, and otherwise runs on: a program that writes to a pipe cannot know the size, and states anything.
 */
final class PipedData implements ReadableByteChannel {
    /** Stated sizes from about 2 GB up are the placeholders of sox, ffmpeg and others. */
    private static final long LEAST_PLACEHOLDER = 0x7FFF_0000L;

    private static final long MAX_TRAILING_CHUNK_BYTES = 1 << 24;

    private final ByteStream in;
    private final long statedSize;
    private long left;
    private boolean open = true;

    PipedData(ByteStream in, long statedSize) {
        this.in = in;
        this.statedSize = statedSize;
        left = statedSize;
    }

    /** Throws {@link EOFException} where the data is cut off. */
    @Override
    public int read(ByteBuffer into) throws IOException {
        if (left == 0) {
            boolean ends = in.peek(2).length <= statedSize % 2
                    || Chunk.peek(in, (int) (statedSize % 2))
                            .filter(chunk -> chunk.size() <= MAX_TRAILING_CHUNK_BYTES)
                            .isPresent();
            if (ends) {
                return -1;
            }
            left = Long.MAX_VALUE;
        }
        int limit = into.limit();
        int count = in.fill(into.limit(into.position() + (int) Math.min(left, into.remaining())));
        into.limit(limit);
        left -= count;
        if (count == 0 && (in.wasCutOff() || (left <= statedSize && statedSize < LEAST_PLACEHOLDER))) {
            throw new EOFException();
        }
        return count == 0 ? -1 : count;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() throws IOException {
        open = false;
        in.close();
    }
}
