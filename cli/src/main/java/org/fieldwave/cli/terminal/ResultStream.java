package org.fieldwave.cli.terminal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.fieldwave.captures.io.Output;
import org.jspecify.annotations.Nullable;

/** Standard output as an unbuffered stream that remembers a failure. Closing it leaves the output open. */
final class ResultStream extends OutputStream {
    private final Output output;
    private final Runnable beforeWrite;
    private @Nullable IOException failure;

    ResultStream(Output output, Runnable beforeWrite) {
        this.output = output;
        this.beforeWrite = beforeWrite;
    }

    @Override
    public void write(int octet) throws IOException {
        write(new byte[] {(byte) octet}, 0, 1);
    }

    @Override
    public void write(byte[] octets, int offset, int length) throws IOException {
        beforeWrite.run();
        try {
            output.write(ByteBuffer.wrap(octets, offset, length));
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }

    /** Throws what an earlier write threw, which a {@code PrintWriter} would have kept to itself. */
    void rethrowFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }
}
