package org.fieldwave.cli.terminal;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.fieldwave.captures.io.Failures;
import org.jspecify.annotations.Nullable;

/** An unbuffered stream whose failures name it, and are remembered. */
final class NamedOutput extends FilterOutputStream {
    private final String name;
    private @Nullable IOException failure;

    NamedOutput(OutputStream out, String name) {
        super(out);
        this.name = name;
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
            failure = Failures.unwritable(name, e);
            throw failure;
        }
    }

    /** Throws what an earlier write threw, which a {@code PrintWriter} would have kept to itself. */
    void rethrowFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }
}
