package org.fieldwave.runtime.analysis;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Protocol;

/** The Wireshark dissectors that Fieldwave carries: the resource {@code PROTOCOL.lua} of each protocol that has one. */
public final class LuaDissectors {
    private static final String SHARED = "fieldwave";

    private LuaDissectors() {}

    /** Our own folder among the user's Lua plugins, where Wireshark looks by itself. */
    public static Path usualFolder() {
        String appData = System.getenv("APPDATA");
        Path home = Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")));
        Path wireshark = appData != null ? Path.of(appData, "Wireshark") : home.resolve(".local/lib/wireshark");
        return wireshark.resolve("plugins").resolve(SHARED);
    }

    /** Writes them into a folder, over any earlier release's, and returns their paths. */
    public static List<Path> install(Path folder) throws IOException {
        Files.createDirectories(folder);
        List<Path> written = new ArrayList<>();
        for (String name : Stream.concat(
                        Stream.of(SHARED), Arrays.stream(Protocol.values()).map(Fields::label))
                .toList()) {
            try (InputStream script = LuaDissectors.class.getResourceAsStream(name + ".lua")) {
                if (script != null) {
                    written.add(Files.write(folder.resolve(name + ".lua"), script.readAllBytes()));
                }
            }
        }
        return written;
    }
}
