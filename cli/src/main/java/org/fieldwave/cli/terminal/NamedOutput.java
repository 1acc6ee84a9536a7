package org.fieldwave.cli.terminal;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An unbuffered stream whose failures name the file, and tell a closed pipe from a full disk. */
public final class NamedOutput extends FilterOutputStream {
    private static final int FILE_TYPE_MASK = 0xF000;
    private static final int FIFO = 0x1000;
    private static final int SOCKET = 0xC000;

    private final String name;
    private final @Nullable Path path;
    private @Nullable IOException failure;

    public NamedOutput(OutputStream out, String name, @Nullable Path path) {
        super(out);
        this.name = name;
        this.path = path;
    }

    @Override
    public void write(int octet) throws IOException {
        write(new byte[] {(byte) octet}, 0, 1);
    }

    @Override
    public void write(byte[] octets, int offset, int length) throws IOException {
        try {
            out.write(octets, offset, length);
        } catch (IOException e) {
            failure = isPipe() ? new ClosedPipeException(e) : new IOException(name + ": " + e.getMessage(), e);
            throw failure;
        }
    }

    /** Throws what an earlier write threw, which a {@code PrintWriter} would have kept to itself. */
    void rethrowFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    /** Goes by the kind of file, since the text of the error depends on the user's language. */
    private boolean isPipe() {
        try {
            int type = path == null ? 0 : (int) Files.getAttribute(path, "unix:mode") & FILE_TYPE_MASK;
            return type == FIFO || type == SOCKET;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }
}
