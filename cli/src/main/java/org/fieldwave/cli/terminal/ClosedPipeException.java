package org.fieldwave.cli.terminal;

import java.io.IOException;

/** The reader of a pipe has gone, as {@code head} does when it has enough. That ends a command without an error. */
public final class ClosedPipeException extends IOException {
    public ClosedPipeException(IOException cause) {
        super("the reader closed the pipe", cause);
    }
}
