package org.fieldwave.captures.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A stretch of bytes: a whole file, a member of an archive, or a chunk. */
public record Region(ByteSource source, long offset, long length) {
    /** The length of a region that runs to the end of a stream whose size is not known. */
    public static final long ENDLESS = Long.MAX_VALUE;

    /** All of a file, or of a named pipe. */
    public static Region of(Path path) throws IOException {
        return Files.isRegularFile(path) && !ByteStream.isStandardStream(path)
                ? new Region(ByteSource.ofFile(path), 0, Files.size(path))
                : endless(ByteSource.ofPipe(ByteStream.open(path)));
    }

    public static Region endless(ByteSource source) {
        return new Region(source, 0, ENDLESS);
    }

    public boolean isEndless() {
        return length == ENDLESS;
    }

    /** A stream of these bytes and no others. */
    public ByteStream open() throws IOException {
        ByteStream in = source.openAt(offset);
        return ByteStream.of(in.name(), new InputStream() {
            private boolean closed;

            @Override
            public int read() throws IOException {
                return left() > 0 ? in.read() : -1;
            }

            @Override
            public int read(byte[] into, int at, int count) throws IOException {
                return left() > 0 ? in.read(into, at, (int) Math.min(count, left())) : -1;
            }

            @Override
            public void close() throws IOException {
                if (!closed) {
                    closed = true;
                    source.release(in);
                }
            }

            private long left() {
                return length - (in.position() - offset);
            }
        });
    }

    /** The first bytes, which even a pipe will give again. */
    public byte[] peek(int count) throws IOException {
        ByteStream in = source.openAt(offset);
        try {
            return in.peek((int) Math.min(count, length));
        } finally {
            source.release(in);
        }
    }
}
