package org.fieldwave.sdr;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;

/** A radio's gain: one figure for the driver to spread, or one for each named amplifier. */
public sealed interface Gain {
    record Overall(double db) implements Gain {}

    /** Gains by the name of their stage, in any letter case. */
    record Staged(Map<String, Double> db) implements Gain {}

    /** Reads {@code 30}, {@code 30dB} or {@code LNA=24,VGA=20}. */
    static Gain parse(String text) {
        Pattern part = Pattern.compile("\\s*(?:([\\w-]+)\\s*=\\s*)?([+-]?\\d{1,3}(?:\\.\\d+)?)\\s*(?:DB)?\\s*");
        String[] parts = text.toUpperCase(Locale.ROOT).split(",", -1);
        Map<String, Double> stages = new LinkedHashMap<>();
        for (String each : parts) {
            Matcher found = part.matcher(each);
            if (!found.matches() || (found.group(1) == null && parts.length > 1)) {
                throw new InputException("'" + text + "' is not a gain; give dB, such as 30, or stages: LNA=24,VGA=20");
            }
            double db = Double.parseDouble(found.group(2));
            if (found.group(1) == null) {
                return new Overall(db);
            }
            stages.put(found.group(1), db);
        }
        return new Staged(Collections.unmodifiableMap(stages));
    }
}
