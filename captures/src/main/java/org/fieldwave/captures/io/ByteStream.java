package org.fieldwave.captures.io;

import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fieldwave.dsp.InputException;

/** Bytes read forwards from a file, pipe or decompressor, with a look ahead. Large reads go straight to their target. */
public final class ByteStream extends InputStream {
    /** How far {@link #peek} can see. */
    public static final int LOOK_AHEAD_BYTES = 1 << 14;

    private final String name;
    private final ReadableByteChannel channel;
    private final boolean seekable;
    private final ByteBuffer ahead = ByteBuffer.allocate(LOOK_AHEAD_BYTES).flip();
    private long position;
    private boolean cutOff;

    private ByteStream(String name, ReadableByteChannel channel, boolean seekable) {
        this.name = name;
        this.channel = channel;
        this.seekable = seekable;
    }

    /** Opens a file, a named pipe, or standard input for {@code -}. */
    public static ByteStream open(Path path) {
        if (isStandardStream(path)) {
            return new ByteStream("standard input", new FileInputStream(FileDescriptor.in).getChannel(), false);
        }
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder; name the files in it");
        }
        try {
            return new ByteStream(path.toString(), FileChannel.open(path), Files.isRegularFile(path));
        } catch (IOException e) {
            throw Failures.unreadable(path.toString(), e);
        }
    }

    public static ByteStream of(String name, InputStream in) {
        return of(name, Channels.newChannel(in));
    }

    public static ByteStream of(String name, ReadableByteChannel channel) {
        return new ByteStream(name, channel, false);
    }

    /** Whether the path is {@code -}, which stands for standard input or output. */
    public static boolean isStandardStream(Path path) {
        return path.toString().equals("-");
    }

    /** What messages call this stream. */
    public String name() {
        return name;
    }

    /** How many bytes were read or skipped. */
    public long position() {
        return position;
    }

    /** Whether the stream ended because its compressed form stops short. */
    public boolean wasCutOff() {
        return cutOff;
    }

    /** The next {@code count} bytes, or all that are left, without consuming them. */
    public byte[] peek(int count) throws IOException {
        byte[] bytes = new byte[Math.min(count, lookAhead(count))];
        ahead.get(ahead.position(), bytes);
        return bytes;
    }

    /** Fills the buffer, and returns how many bytes that took: fewer only at the stream's end. */
    public int fill(ByteBuffer into) throws IOException {
        int start = into.position();
        if (into.remaining() < LOOK_AHEAD_BYTES / 4) {
            lookAhead(into.remaining());
        }
        int buffered = Math.min(ahead.remaining(), into.remaining());
        into.put(start, ahead, ahead.position(), buffered).position(start + buffered);
        ahead.position(ahead.position() + buffered);
        boolean more = true;
        while (more && into.hasRemaining()) {
            more = readSome(into);
        }
        position += into.position() - start;
        return into.position() - start;
    }

    @Override
    public int read() throws IOException {
        if (lookAhead(1) == 0) {
            return -1;
        }
        position++;
        return ahead.get() & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        int count = Math.min(length, lookAhead(1));
        ahead.get(into, offset, count);
        position += count;
        return count == 0 ? -1 : count;
    }

    /** Skips {@code count} bytes: fewer only at the stream's end. */
    @Override
    public long skip(long count) throws IOException {
        long left = Math.max(0, count);
        long start = position;
        if (left > ahead.remaining() && seekable && channel instanceof FileChannel file) {
            position += Math.clamp(file.size() - position, 0, left);
            file.position(position);
            ahead.limit(0);
            return position - start;
        }
        while (left > 0 && lookAhead(1) > 0) {
            int step = (int) Math.min(left, ahead.remaining());
            ahead.position(ahead.position() + step);
            position += step;
            left -= step;
        }
        return position - start;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    /** Waits for no more than the wanted bytes, so that a live pipe is not held up. */
    private int lookAhead(int wanted) throws IOException {
        boolean more = true;
        while (more && ahead.remaining() < Math.min(wanted, LOOK_AHEAD_BYTES)) {
            ahead.compact();
            try {
                more = readSome(ahead);
            } finally {
                ahead.flip();
            }
        }
        return ahead.remaining();
    }

    private boolean readSome(ByteBuffer into) throws IOException {
        try {
            return !cutOff && channel.read(into) >= 0;
        } catch (EOFException _) {
            cutOff = true;
            return false;
        } catch (ClosedChannelException e) {
            if (seekable) {
                throw e;
            }
            return false; // Closing a pipe is how its reader is told to stop waiting.
        }
    }
}
