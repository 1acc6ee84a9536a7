package org.fieldwave.cli.options;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;

/** Refuses an output that would replace an input or another output, under any name. Declare the inputs first. */
public final class FileGuard {
    private static final int MAX_LINKS = 40;
    private static final String STANDARD_OUTPUT = "standard output";

    private final Map<Object, String> users = new HashMap<>();

    /** Protects an input, and the other half of its SigMF pair. */
    public FileGuard reads(Path input) {
        if (ByteStream.isStandardStream(input)) {
            identity(Path.of("/dev/stdin")).ifPresent(file -> users.put(file, "the file on standard input"));
        } else {
            for (Path part : RecordingWriter.filesOf(input)) {
                identity(part).ifPresent(file -> users.putIfAbsent(file, "the input " + part));
            }
        }
        return this;
    }

    /** Claims a file, or standard output for {@code -}, for the output that the flag names. */
    public FileGuard writes(String flag, Path output) {
        if (ByteStream.isStandardStream(output)) {
            String other = users.putIfAbsent(STANDARD_OUTPUT, flag);
            if (other != null) {
                throw new InputException(flag + " and " + other + " both write to standard output; give one a file");
            }
            return claim(STANDARD_OUTPUT, Path.of("/dev/stdout"));
        }
        if (Files.isDirectory(output)) {
            throw new InputException(flag + " " + output + " is a folder; name a file in it");
        }
        Path folder = output.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            throw new InputException(flag + " " + output + ": there is no folder " + folder + "; create it first");
        }
        claim(flag + " " + output, output);
        requireWritable(output);
        return this;
    }

    /** A summary or report is written last, and a long run should not be lost to that. */
    private static void requireWritable(Path output) {
        Path judged = Files.exists(output)
                ? output
                : Objects.requireNonNull(output.toAbsolutePath().getParent());
        if (!Files.isWritable(judged)) {
            throw new UncheckedIOException(
                    Failures.unwritable(output.toString(), new AccessDeniedException(output.toString())));
        }
    }

    /** Claims each file of a recording. */
    public FileGuard writesRecording(String flag, Path output) {
        RecordingWriter.filesOf(output).forEach(part -> writes(flag, part));
        return this;
    }

    private FileGuard claim(String user, Path output) {
        Optional<String> other = identity(output).map(file -> users.putIfAbsent(file, user));
        if (other.isPresent()) {
            throw new InputException(user + " would overwrite " + other.get() + "; choose another name");
        }
        return this;
    }

    /** The same for all names of a file, whether or not it exists yet; empty for a device or pipe, which hold nothing. */
    private static Optional<Object> identity(Path path) {
        try {
            if (Files.exists(path)) {
                BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
                return file.isRegularFile()
                        ? Optional.of(Objects.requireNonNullElse(file.fileKey(), path.toRealPath()))
                        : Optional.empty();
            }
            Path target = path.toAbsolutePath();
            for (int links = 0; links < MAX_LINKS && Files.isSymbolicLink(target); links++) {
                target = target.resolveSibling(Files.readSymbolicLink(target));
            }
            return Optional.of(
                    Objects.requireNonNull(target.getParent()).toRealPath().resolve(target.getFileName()));
        } catch (IOException e) {
            return Optional.of(path.toAbsolutePath().normalize());
        }
    }
}
