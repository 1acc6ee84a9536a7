package org.fieldwave.runtime.sim;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.Settings;

/**
 * The TOML text that describes a network. It is checked when a {@link Simulation} is made of it.
 *
 * @param name what messages call it
 */
public record Scenario(String name, String text) {
    private static final int MAX_BYTES = 1 << 20;

    public static List<String> builtInNames() {
        return Stacks.ALL.stream().flatMap(stack -> stack.scenarios().stream()).toList();
    }

    /** The file of this name if there is one, else the built-in scenario. */
    public static Scenario find(String nameOrFile) {
        if (!nameOrFile.equals("-") && !isFile(nameOrFile)) {
            return builtIn(nameOrFile);
        }
        return read(Path.of(nameOrFile));
    }

    public static Scenario read(Path file) {
        return new Scenario(file.toString(), TextFile.read(file, MAX_BYTES));
    }

    public static Scenario builtIn(String name) {
        String wanted = name.toLowerCase(Locale.ROOT);
        ProtocolStack stack = Stacks.ALL.stream()
                .filter(each -> each.scenarios().contains(wanted))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("'" + name + "' is neither a file nor a built-in scenario; those are "
                                + String.join(", ", builtInNames())));
        try (InputStream in = Objects.requireNonNull(stack.getClass().getResourceAsStream(wanted + ".toml"))) {
            return new Scenario(wanted, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The scenario's own line about itself. */
    public String description() {
        return Settings.parse(name, text).text("description", "");
    }

    private static boolean isFile(String name) {
        try {
            return Files.exists(Path.of(name)) && !Files.isDirectory(Path.of(name));
        } catch (InvalidPathException e) {
            return false;
        }
    }
}
