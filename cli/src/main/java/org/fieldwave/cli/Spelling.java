package org.fieldwave.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Finds the flag or command that a mistyped one stands for. picocli's own guess looks at two letters only. */
final class Spelling {
    /** What other radio programs call our flags. */
    private static final Map<String, String> SYNONYMS = Map.of(
            "freq",
            "center",
            "frequency",
            "center",
            "fc",
            "center",
            "fs",
            "rate",
            "type",
            "format",
            "driver",
            "device",
            "args",
            "device",
            "time",
            "duration");

    private Spelling() {}

    /** The message for a flag or command that is not among the known ones. A value after {@code =} is left out. */
    static String unknown(String kind, String typed, List<String> known, String command) {
        String word = typed.replaceFirst("=.*", "");
        String mend =
                nearest(word, known).map(name -> "did you mean " + name + "?").orElse("see '" + command + " --help'");
        return "unknown " + kind + " '" + word + "'; " + mend;
    }

    static Optional<String> nearest(String typed, List<String> names) {
        String word = SYNONYMS.getOrDefault(bare(typed), bare(typed));
        return names.stream()
                .filter(name -> isNear(word, bare(name)))
                .min(Comparator.comparingInt(name -> edits(word, bare(name))));
    }

    private static boolean isNear(String word, String name) {
        boolean oneHoldsTheOther =
                Math.min(word.length(), name.length()) >= 3 && (word.contains(name) || name.startsWith(word));
        return oneHoldsTheOther || edits(word, name) <= Math.min(2, word.length() / 2);
    }

    private static String bare(String name) {
        return name.replace("-", "").toLowerCase(Locale.ROOT);
    }

    /** The Levenshtein distance. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int f = 0; f <= from.length(); f++) {
            for (int t = 0; t <= to.length(); t++) {
                if (f == 0 || t == 0) {
                    cost[f][t] = f + t;
                } else {
                    int change = from.charAt(f - 1) == to.charAt(t - 1) ? 0 : 1;
                    cost[f][t] = Math.min(cost[f - 1][t - 1] + change, Math.min(cost[f - 1][t], cost[f][t - 1]) + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
