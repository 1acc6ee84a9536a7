package org.fieldwave.mac.dissect;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Fields as lines of text, safe for a terminal: one line for each object, as {@code path: name=value name=value}. */
public final class Outline {
    private Outline() {}

    public static List<String> of(Fields fields) {
        List<String> lines = new ArrayList<>();
        add("", fields, lines);
        return lines;
    }

    private static void add(String path, Fields fields, List<String> lines) {
        String prefix = path.isEmpty() ? "" : path + ".";
        StringJoiner line = new StringJoiner(" ", path.isEmpty() ? "" : path + ": ", "").setEmptyValue("");
        List<String> below = new ArrayList<>();
        fields.asMap().forEach((name, value) -> {
            switch (value) {
                case Fields inner -> add(prefix + name, inner, below);
                case Value.Items(var items)
                when !items.isEmpty() && items.stream().allMatch(Fields.class::isInstance) -> {
                    for (int n = 0; n < items.size(); n++) {
                        add(prefix + name + "." + n, (Fields) items.get(n), below);
                    }
                }
                default -> line.add(name + "=" + value);
            }
        });
        if (line.length() > 0) {
            lines.add(line.toString());
        }
        lines.addAll(below);
    }
}
