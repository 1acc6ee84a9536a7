package org.fieldwave.captures.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be opened at any offset. A file seeks. A pipe or decompressor can only skip forwards, so the stream
 * of its last reader is kept for the next: reading in order passes over the bytes once.
 */
public final class ByteSource implements Closeable {
    /** Opens the bytes at their start. */
    @FunctionalInterface
    public interface Opener {
        ByteStream open() throws IOException;
    }

    private final String name;
    private final @Nullable Opener opener;
    private final @Nullable Path file;
    private final boolean temporary;
    private @Nullable ByteStream idle;
    private volatile @Nullable ByteStream pipe;

    private ByteSource(String name, @Nullable Opener opener, @Nullable Path file, boolean temporary) {
        this.name = name;
        this.opener = opener;
        this.file = file;
        this.temporary = temporary;
    }

    public static ByteSource ofFile(Path file) {
        return new ByteSource(file.toString(), () -> ByteStream.open(file), file, false);
    }

    /** A file that is deleted when this source is closed. */
    public static ByteSource ofTemporaryFile(Path file) {
        return new ByteSource(file.toString(), () -> ByteStream.open(file), file, true);
    }

    /** Bytes that can be read again, but only from their start. */
    public static ByteSource sequential(String name, Opener opener) {
        return new ByteSource(name, opener, null, false);
    }

    /** Bytes that pass by once. */
    public static ByteSource ofPipe(ByteStream stream) {
        ByteSource source = new ByteSource(stream.name(), null, null, false);
        source.idle = stream;
        source.pipe = stream;
        return source;
    }

    /** The user's file that holds these bytes as they are, if there is one. */
    public Optional<Path> file() {
        return temporary ? Optional.empty() : Optional.ofNullable(file);
    }

    public boolean rereadable() {
        return opener != null;
    }

    /** Whether {@link #openAt} is as quick anywhere. */
    public boolean seeks() {
        return file != null;
    }

    /** A stream at the offset, or at its end if that comes first. Give it back with {@link #release}. */
    public synchronized ByteStream openAt(long offset) throws IOException {
        ByteStream stream = idle;
        if (stream != null && stream.position() <= offset) {
            idle = null;
        } else if (opener != null) {
            stream = opener.open();
        } else {
            throw new InputException(name + " is a pipe and cannot be read twice; save it to a file first");
        }
        stream.skip(offset - stream.position());
        return stream;
    }

    public synchronized void release(ByteStream stream) throws IOException {
        if (file != null) {
            stream.close();
        } else {
            closeIdle();
            idle = stream;
        }
    }

    /** Closes the stream that was kept, if another can be opened. */
    public synchronized void rest() throws IOException {
        if (rereadable()) {
            closeIdle();
        }
    }

    /** Also ends a read that another thread has waiting on a pipe. */
    @Override
    public void close() throws IOException {
        ByteStream reading = pipe;
        if (reading != null) {
            reading.close();
        }
        closeIdle();
        if (temporary && file != null) {
            Files.deleteIfExists(file);
        }
    }

    private synchronized void closeIdle() throws IOException {
        if (idle != null) {
            idle.close();
            idle = null;
        }
    }
}
