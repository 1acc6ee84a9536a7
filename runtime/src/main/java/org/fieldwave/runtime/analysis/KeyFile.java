package org.fieldwave.runtime.analysis;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;

/**
 * Reads a file of keys: TOML as below, or else just join keys, one a line. No message quotes the file.
 *
 * <pre>
 * version = 1
 * join = ["41424344414243444142434441424344"]
 * network = []
 * session = []
 * </pre>
 */
public final class KeyFile {
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_KEYS = 4096;
    /** The TOML parser recurses, and a key file has three lists. */
    private static final int MAX_BRACKETS = 32;

    private static final List<String> NAMES = List.of("version", "join", "network", "session");

    private final Path file;
    private final List<String> lines;

    private KeyFile(Path file, String text) {
        this.file = file;
        lines = text.lines()
                .map(line -> line.replaceFirst("#.*", "").replace('\u00A0', ' ').strip())
                .toList();
    }

    public static KeyRing read(Path path) {
        KeyFile file = new KeyFile(path, TextFile.read(path, MAX_BYTES));
        KeyRing keys = file.lines.stream().anyMatch(line -> line.contains("=")) ? file.readToml() : file.readList();
        int count = keys.join().size() + keys.network().size() + keys.session().size();
        if (count == 0 || count > MAX_KEYS) {
            throw new InputException(
                    path + " holds " + count + " keys; give 1 to " + MAX_KEYS + ", as in join = [\"32 hex digits\"]");
        }
        return keys;
    }

    private KeyRing readList() {
        return KeyRing.ofJoinKeys(IntStream.range(0, lines.size())
                .filter(n -> !lines.get(n).isEmpty())
                .mapToObj(n -> key(lines.get(n), n + 1))
                .toList());
    }

    private KeyRing readToml() {
        // Keys and names mean the same in either case.
        String text = String.join("\n", lines).toLowerCase(Locale.ROOT);
        if (text.chars().filter(c -> c == '[' || c == '{').count() > MAX_BRACKETS) {
            throw new InputException(
                    file + " has more than " + MAX_BRACKETS + " brackets; a key file needs three lists");
        }
        TomlParseResult toml = Toml.parse(text);
        if (toml.hasErrors()) {
            throw error(
                    toml.errors().getFirst().position().line(),
                    "not valid TOML; name each kind once, with its keys in quotes, as in join = [\"32 hex digits\"]");
        }
        Object version = toml.get("version");
        if (version != null && !version.toString().equals(Integer.toString(VERSION))) {
            throw error(
                    lineOf(toml, "version"),
                    "this release reads only version = " + VERSION + "; a later one needs a later Fieldwave");
        }
        for (String name : toml.keySet()) {
            if (!NAMES.contains(name)) {
                throw error(lineOf(toml, name), "unknown name; the names are " + String.join(", ", NAMES));
            }
        }
        return new KeyRing(keys(toml, "join"), keys(toml, "network"), keys(toml, "session"));
    }

    private List<Key> keys(TomlParseResult toml, String name) {
        return switch (toml.get(name)) {
            case null -> List.of();
            case TomlArray list ->
                IntStream.range(0, list.size())
                        .mapToObj(n -> key(
                                list.get(n),
                                requireNonNull(list.inputPositionOf(n)).line()))
                        .toList();
            case Object one -> List.of(key(one, lineOf(toml, name)));
        };
    }

    private Key key(Object value, int line) {
        if (!(value instanceof String text)) {
            throw error(line, "put each key in quotes");
        }
        try {
            return Key.parse(text);
        } catch (InputException e) {
            throw error(line, String.valueOf(e.getMessage()));
        }
    }

    private static int lineOf(TomlParseResult toml, String name) {
        return requireNonNull(toml.inputPositionOf(List.of(name))).line();
    }

    private InputException error(int line, String problem) {
        return new InputException(file + ", line " + line + ": " + problem);
    }
}
