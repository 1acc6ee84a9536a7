package org.fieldwave.captures.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file, pipe or standard output being written. Its failures name it, and it knows how much arrived. */
public final class Output implements Closeable {
    private static final String BROKEN_PIPE = "Broken pipe";

    private final String name;
    private final WritableByteChannel channel;
    private final boolean seekable;
    private final boolean owned;
    private long size;

    private Output(String name, WritableByteChannel channel, boolean seekable, boolean owned) {
        this.name = name;
        this.channel = channel;
        this.seekable = seekable;
        this.owned = owned;
    }

    /** Creates or empties a file, or opens a named pipe, or standard output for {@code -}. */
    public static Output create(Path path) throws IOException {
        if (ByteStream.isStandardStream(path)) {
            FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();
            return new Output("standard output", channel, extentOf(channel) == 0, false);
        }
        try {
            FileChannel channel = FileChannel.open(path, CREATE, WRITE, TRUNCATE_EXISTING);
            return new Output(path.toString(), channel, Files.isRegularFile(path), true);
        } catch (IOException e) {
            throw Failures.unwritable(path.toString(), e);
        }
    }

    /** Makes the text and a line end the whole of a file. */
    public static void writeLine(Path path, String text) throws IOException {
        try (Output file = create(path)) {
            file.write(UTF_8.encode(text + "\n"));
        }
    }

    public static Output of(WritableByteChannel channel) {
        return new Output("the output", channel, channel instanceof FileChannel file && extentOf(file) == 0, true);
    }

    /** Whether a write failed because the pipe's reader has gone, which is no fault of the writer. */
    public static boolean isClosedPipe(IOException failure) {
        return String.valueOf(failure.getMessage()).contains(BROKEN_PIPE);
    }

    /** The bytes written so far, counting the part of a failed write that arrived. */
    public long size() {
        return size;
    }

    public void write(ByteBuffer bytes) throws IOException {
        try {
            while (bytes.hasRemaining()) {
                size += channel.write(bytes);
            }
        } catch (IOException e) {
            // The system's own words for a closed pipe depend on the user's language.
            boolean pipe = channel.isOpen() && channel instanceof FileChannel file && extentOf(file) < 0;
            throw Failures.unwritable(name, pipe ? new IOException(BROKEN_PIPE, e) : e);
        }
    }

    /** Writes over bytes already written. Does nothing to a pipe, whose bytes are gone. */
    public void rewrite(long position, ByteBuffer bytes) throws IOException {
        if (seekable && channel instanceof FileChannel file) {
            try {
                long at = position;
                while (bytes.hasRemaining()) {
                    at += file.write(bytes, at);
                }
            } catch (IOException e) {
                throw Failures.unwritable(name, e);
            }
        }
    }

    /** Takes back the bytes after {@code length}. Does nothing to a pipe, whose bytes are gone. */
    public void truncate(long length) throws IOException {
        if (seekable && length < size && channel instanceof FileChannel file) {
            file.truncate(length);
            size = length;
        }
    }

    @Override
    public void close() throws IOException {
        if (owned) {
            channel.close();
        }
    }

    /** 0 for an empty file, and -1 for a pipe, which has no position. */
    private static long extentOf(FileChannel file) {
        try {
            return Math.max(file.position(), file.size());
        } catch (IOException _) {
            return -1;
        }
    }
}
