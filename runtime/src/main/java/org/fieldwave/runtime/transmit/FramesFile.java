package org.fieldwave.runtime.transmit;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A list of frames that can be read more than once, so that it is checked and planned before a sample is made, yet
 * never held in memory. A pipe is copied to a temporary file for that.
 */
public final class FramesFile implements Closeable {
    private final Path path;
    private final String name;
    private final @Nullable FileChannel copy;

    /** Takes a file, a named pipe, or standard input for {@code -}. */
    public FramesFile(Path path) throws IOException {
        if (RecordingWriter.namesRecording(path)) {
            throw new InputException(
                    path + " is a recording, not a list of frames; 'fieldwave decode --json' lists its frames");
        }
        this.path = path;
        if (!ByteStream.isStandardStream(path) && Files.isRegularFile(path)) {
            name = path.toString();
            copy = null;
            return;
        }
        try (ByteStream in = ByteStream.open(path)) {
            name = in.name();
            copy = FileChannel.open(Files.createTempFile("fieldwave-frames", null), READ, WRITE, DELETE_ON_CLOSE);
            in.transferTo(Channels.newOutputStream(copy));
        }
    }

    public String name() {
        return name;
    }

    /** The list from its start. One reading at a time. */
    public ByteStream open() throws IOException {
        if (copy == null) {
            return ByteStream.open(path);
        }
        return ByteStream.of(name, new FilterInputStream(Channels.newInputStream(copy.position(0))) {
            @Override
            public void close() {
                // The copy serves the next reading too.
            }
        });
    }

    @Override
    public void close() throws IOException {
        if (copy != null) {
            copy.close();
        }
    }
}
