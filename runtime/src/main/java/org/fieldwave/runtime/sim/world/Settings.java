package org.fieldwave.runtime.sim.world;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.oqpsk.OqpskPhy;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * One table of a scenario. Each getter checks type and range, and refuses with the file, line and key. Without a
 * default, the key is required. Keys that nobody asked for are refused in the end, so a misspelling is never ignored.
 */
public final class Settings {
    private static final int MAX_NESTING = 32;
    private static final long MAX_DURATION_NS = Duration.ofDays(3650).toNanos();

    private final String source;
    private final TomlTable table;
    private final String path;
    private final int line;
    private final Set<String> asked = new TreeSet<>();
    private final Map<String, List<Settings>> inner = new LinkedHashMap<>();

    private Settings(String source, TomlTable table, String path, int line) {
        this.source = source;
        this.table = table;
        this.path = path;
        this.line = line;
    }

    /** Reads a whole file's text. {@code source} names it in messages. */
    public static Settings parse(String source, String text) {
        refuseDeepNesting(source, text);
        // Text that was copied from a web page has no-break spaces.
        TomlParseResult result = Toml.parse(text.replace('\u00A0', ' '));
        if (result.hasErrors()) {
            TomlParseError error = result.errors().getFirst();
            int line = error.position().line();
            Matcher key = Pattern.compile("\\s*([\\w.-]{1,60})\\s*=")
                    .matcher(text.lines().skip(line - 1L).findFirst().orElse(""));
            throw new InputException(source + ", line " + line + (key.lookingAt() ? ", key '" + key.group(1) + "'" : "")
                    + ": not valid TOML: " + error.getMessage());
        }
        return new Settings(source, result, "", 1);
    }

    public boolean has(String key) {
        asked.add(key);
        return table.get(List.of(key)) != null;
    }

    public String text(String key) {
        return as(String.class, key, value(key), "text in quotes");
    }

    public String text(String key, String otherwise) {
        return has(key) ? text(key) : otherwise;
    }

    public boolean flag(String key, boolean otherwise) {
        return has(key) ? as(Boolean.class, key, value(key), "true or false") : otherwise;
    }

    public int integer(String key, int min, int max) {
        return toInteger(key, value(key), min, max);
    }

    public int integer(String key, int min, int max, int otherwise) {
        return has(key) ? integer(key, min, max) : otherwise;
    }

    public double number(String key, double min, double max) {
        return toNumber(key, value(key), min, max);
    }

    public double number(String key, double min, double max, double otherwise) {
        return has(key) ? number(key, min, max) : otherwise;
    }

    /** A duration such as {@code "500ms"}, or a number of seconds. It may be 0. */
    public long durationNs(String key) {
        long ns = parsed(key, text -> Quantities.parseDuration(text).toNanos());
        if (ns > MAX_DURATION_NS) {
            throw error(key, "must be under ten years");
        }
        return ns;
    }

    public long durationNs(String key, long otherwiseNs) {
        return has(key) ? durationNs(key) : otherwiseNs;
    }

    /** A duration that is at least {@code minNs}. */
    public long periodNs(String key, long minNs, long otherwiseNs) {
        long ns = durationNs(key, otherwiseNs);
        if (has(key) && ns < minNs) {
            throw error(key, "must be at least " + Quantities.formatSeconds(minNs / 1e9));
        }
        return ns;
    }

    /** A value in a form of its own. The parser refuses by throwing {@link InputException}. */
    public <T> T parsed(String key, Function<String, T> parser) {
        Object value = value(key);
        String text = value instanceof Number ? value.toString() : text(key);
        try {
            return parser.apply(text);
        } catch (InputException e) {
            throw error(key, String.valueOf(e.getMessage()));
        }
    }

    /** One of the given words, in any letter case. */
    public String oneOf(String key, Collection<String> words) {
        String text = text(key);
        return words.stream()
                .filter(text.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> error(key, "'" + text + "' is not one of " + String.join(", ", words)));
    }

    /** A constant of the default's enum, written in lower case with hyphens. */
    public <E extends Enum<E>> E choice(String key, E otherwise) {
        Map<String, E> byWord = new LinkedHashMap<>();
        for (E constant : otherwise.getDeclaringClass().getEnumConstants()) {
            byWord.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
        }
        return has(key) ? Objects.requireNonNull(byWord.get(oneOf(key, byWord.keySet()))) : otherwise;
    }

    /** Empty if the key is absent, like the other lists. */
    public List<String> texts(String key) {
        return items(key).stream()
                .map(item -> as(String.class, key, item, "a list of texts in quotes"))
                .toList();
    }

    public List<Integer> integers(String key, int min, int max) {
        return items(key).stream().map(item -> toInteger(key, item, min, max)).toList();
    }

    /** 802.15.4 channels, in the order given. */
    public List<Integer> channels(String key, List<Integer> otherwise) {
        List<Integer> listed = has(key) ? integers(key, OqpskPhy.FIRST_CHANNEL, OqpskPhy.LAST_CHANNEL) : otherwise;
        if (listed.isEmpty() || listed.stream().distinct().count() < listed.size()) {
            throw error(key, "must list at least one channel, each once");
        }
        return listed;
    }

    public List<Double> numbers(String key, double min, double max) {
        return items(key).stream().map(item -> toNumber(key, item, min, max)).toList();
    }

    /** The table {@code [key]}; an empty one if it is absent. */
    public Settings table(String key) {
        return inner.computeIfAbsent(key, _ -> {
                    TomlTable found = has(key) ? as(TomlTable.class, key, value(key), "a table") : Toml.parse("");
                    return List.of(new Settings(source, found, path + key + ".", lineOf(key)));
                })
                .getFirst();
    }

    /** The tables {@code [[key]]}, in order. */
    public List<Settings> tables(String key) {
        return inner.computeIfAbsent(key, _ -> {
            String kind = "a list of tables, each headed [[" + path + key + "]]";
            List<Settings> found = new ArrayList<>();
            if (has(key)) {
                TomlArray array = as(TomlArray.class, key, value(key), kind);
                for (int n = 0; n < array.size(); n++) {
                    TomlTable item = as(TomlTable.class, key, array.get(n), kind);
                    TomlPosition head = array.inputPositionOf(n);
                    found.add(new Settings(source, item, path + key + ".", head == null ? lineOf(key) : head.line()));
                }
            }
            return List.copyOf(found);
        });
    }

    /** The refusal to throw for a problem with this key, or with its absence. */
    public InputException error(String key, String problem) {
        return new InputException(source + ", line " + lineOf(key) + ", key '" + path + key + "': " + problem);
    }

    /** Refuses the first key, here or in an inner table, that no getter has asked for. */
    public void refuseUnknownKeys() {
        table.keySet().stream()
                .filter(key -> !asked.contains(key))
                .min(Comparator.comparingInt(this::lineOf))
                .ifPresent(key -> {
                    throw error(key, "unknown here; the keys are " + String.join(", ", asked));
                });
        inner.values().forEach(tables -> tables.forEach(Settings::refuseUnknownKeys));
    }

    private int lineOf(String key) {
        TomlPosition position = table.inputPositionOf(List.of(key));
        return position == null ? line : position.line();
    }

    private Object value(String key) {
        asked.add(key);
        Object value = table.get(List.of(key));
        if (value == null) {
            throw error(key, "missing");
        }
        return value;
    }

    private List<Object> items(String key) {
        return has(key) ? as(TomlArray.class, key, value(key), "a list in [ ]").toList() : List.of();
    }

    private <T> T as(Class<T> type, String key, Object value, String kind) {
        if (!type.isInstance(value)) {
            throw error(key, "must be " + kind);
        }
        return type.cast(value);
    }

    private int toInteger(String key, Object value, int min, int max) {
        if (value instanceof Long whole && whole >= min && whole <= max) {
            return whole.intValue();
        }
        throw error(key, "must be a whole number from " + min + " to " + max + quotesHint(value));
    }

    private double toNumber(String key, Object value, double min, double max) {
        if (value instanceof Number number && number.doubleValue() >= min && number.doubleValue() <= max) {
            return number.doubleValue();
        }
        throw error(key, "must be a number from " + plain(min) + " to " + plain(max) + quotesHint(value));
    }

    private static String quotesHint(Object value) {
        return value instanceof String ? ", without quotes" : "";
    }

    private static String plain(double value) {
        return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }

    /** The parser recurses, so brackets are counted first, outside comments and one-line strings. */
    private static void refuseDeepNesting(String source, String text) {
        int depth = 0;
        int line = 0;
        for (String each : text.lines().toList()) {
            line++;
            for (char c : each.replaceAll("\"[^\"]*+\"|'[^']*+'|#.*+", "").toCharArray()) {
                depth = Math.max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
                if (depth > MAX_NESTING) {
                    throw new InputException(
                            source + ", line " + line + ": brackets nest more than " + MAX_NESTING + " deep");
                }
            }
        }
    }
}
