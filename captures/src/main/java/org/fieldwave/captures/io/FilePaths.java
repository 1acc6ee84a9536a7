package org.fieldwave.captures.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;

/** Small questions about paths. */
public final class FilePaths {
    private FilePaths() {}

    /** The name without folders. */
    public static String nameOf(Path path) {
        return Objects.toString(path.getFileName(), "");
    }

    /** What follows the name's last dot, in lower case; empty if there is no dot. */
    public static String extensionOf(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    public static String withoutExtension(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? name : name.substring(0, dot);
    }

    /** Whether both paths lead to one existing file, by any spelling or link. */
    public static boolean isSameFile(Path one, Path other) {
        try {
            return Files.exists(one) && Files.isSameFile(one, other);
        } catch (IOException _) {
            return false;
        }
    }
}
