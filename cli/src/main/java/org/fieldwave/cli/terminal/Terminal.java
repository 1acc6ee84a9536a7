package org.fieldwave.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Output;
import org.fieldwave.dsp.InputException;

/** A command's standard streams. Results go to standard output; notes, warnings and errors to standard error. */
public final class Terminal {
    private static final String CLEAR_LINE = "\r\033[K";

    private final OutputStream outBytes;
    private final ResultStream underOut;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean ofProcess;
    private final Interrupt interrupt = new Interrupt();
    private boolean statusShown;

    /** A terminal over other streams than the process's own. */
    public Terminal(OutputStream out, OutputStream err) {
        this(Output.of(Channels.newChannel(out)), err, false);
    }

    private Terminal(Output results, OutputStream err, boolean ofProcess) {
        this.ofProcess = ofProcess;
        outBytes = new ResultStream(results, this::makeRoomForResults);
        underOut = new ResultStream(results, this::makeRoomForResults);
        out = new PrintWriter(underOut, true, UTF_8);
        this.err = new PrintWriter(err, true, UTF_8);
    }

    public static Terminal ofProcess() throws IOException {
        // System.out would hide a full disk or a closed pipe.
        Terminal terminal = new Terminal(Output.create(Path.of("-")), System.err, true);
        terminal.interrupt.listenToSignals();
        return terminal;
    }

    /** Standard output for a few lines of text. A failure to write is reported when the command has ended. */
    public PrintWriter out() {
        return out;
    }

    /** Standard output, unbuffered, for a writer that heeds failures. Leave it open. */
    public OutputStream outBytes() {
        return outBytes;
    }

    public PrintWriter err() {
        return err;
    }

    public Interrupt interrupt() {
        return interrupt;
    }

    /** Whether a person is watching standard output. */
    public boolean outIsScreen() {
        return isScreen(1);
    }

    /** Whether a person is watching standard error. */
    public boolean errIsScreen() {
        return isScreen(2);
    }

    /** Refuses to write binary data to a person's screen. */
    public void refuseBinaryOnScreen(Path output, String mend) {
        if (ByteStream.isStandardStream(output) && outIsScreen()) {
            throw new InputException("-o - would fill the terminal with binary data; name a file, or " + mend);
        }
    }

    /** Writes one line to standard error. */
    public synchronized void note(String line) {
        clearStatus();
        err.println(printable(line));
    }

    public void warn(String message) {
        note("fieldwave: warning: " + message);
    }

    public void error(String message) {
        note("fieldwave: " + message);
    }

    /** Shows a line on standard error that the next one replaces. For a screen only. */
    public synchronized void showStatus(String line) {
        err.print(CLEAR_LINE + printable(line));
        err.flush();
        statusShown = true;
    }

    public synchronized void clearStatus() {
        if (statusShown) {
            err.print(CLEAR_LINE);
            err.flush();
            statusShown = false;
        }
    }

    /** Says in one line what went wrong, and returns the exit status for it. */
    public int report(Throwable failure) {
        Throwable cause = failure instanceof UncheckedIOException e && e.getCause() != null ? e.getCause() : failure;

        if (cause instanceof IOException e && Output.isClosedPipe(e)) {
            return ExitStatus.DONE;
        }
        error(describe(cause));
        if ("1".equals(System.getenv("FIELDWAVE_DEBUG"))) {
            failure.printStackTrace(err);
        }
        return switch (cause) {
            case InputException _, InvalidPathException _, NoSuchFileException _, AccessDeniedException _ ->
                ExitStatus.BAD_INPUT;
            default -> ExitStatus.FAILED;
        };
    }

    /** Flushes {@link #out()}, and throws a failure to write that it has kept to itself. */
    public void flushOut() throws IOException {
        out.flush();
        underOut.rethrowFailure();
    }

    /** Replaces the characters with which a file name or a frame could steer the terminal. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text);
        for (int n = 0; n < safe.length(); n++) {
            char c = safe.charAt(n);
            if (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT) {
                safe.setCharAt(n, Character.isWhitespace(c) ? ' ' : '?');
            }
        }
        return safe.toString();
    }

    private synchronized void makeRoomForResults() {
        if (statusShown && outIsScreen()) {
            clearStatus();
        }
    }

    private static String describe(Throwable failure) {
        String message = failure.getMessage();
        return switch (failure) {
            case NoSuchFileException e -> e.getFile() + ": no such file or folder";
            case AccessDeniedException e -> e.getFile() + ": permission denied";
            case InvalidPathException e -> e.getInput() + ": not a usable file name in this locale; set LC_ALL=C.UTF-8";
            case InputException _, IOException _ when message != null -> message;
            case OutOfMemoryError _ -> "out of memory (" + message + "); allow more with FIELDWAVE_JAVA_OPTS=-Xmx4g";
            default -> "internal error: " + failure + "; set FIELDWAVE_DEBUG=1 to see where";
        };
    }

    private boolean isScreen(int descriptor) {
        if (!ofProcess || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            // Without /proc, Java tells only whether both input and output are a terminal.
            return Optional.ofNullable(System.console())
                    .filter(Console::isTerminal)
                    .isPresent();
        }
    }
}
