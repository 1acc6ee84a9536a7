package org.fieldwave.captures.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.fieldwave.dsp.InputException;

/** Words for what went wrong with a file. */
public final class Failures {
    private static final int QUOTED_CHARS = 120;

    private Failures() {}

    public static InputException unreadable(String name, IOException cause) {
        return new InputException("cannot read " + name + ": " + reason(cause), cause);
    }

    public static IOException unwritable(String name, IOException cause) {
        return new IOException("cannot write " + name + ": " + reason(cause), cause);
    }

    /** Text from a file, made short and harmless for a one-line message. */
    public static String printable(String text) {
        String shown = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
        return shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }

    private static String reason(IOException failure) {
        return switch (failure) {
            case NoSuchFileException _ -> "no such file or folder";
            case AccessDeniedException _ -> "permission denied";
            case FileAlreadyExistsException _ -> "a file of that name is in the way";
            case EOFException _ -> "it is cut off";
            case FileSystemException named -> Objects.requireNonNullElse(named.getReason(), "the system refused");
            default -> printable(Objects.requireNonNullElse(failure.getMessage(), "it is damaged"));
        };
    }
}
