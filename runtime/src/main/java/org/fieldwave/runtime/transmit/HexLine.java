package org.fieldwave.runtime.transmit;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;

/** Octets as people type and paste them: {@code 02006a}, {@code 02 00 6A}, {@code 02:00:6a}, {@code 0x02, 0x00}. */
public final class HexLine {
    private static final Pattern SEPARATORS = Pattern.compile("[\\h:,;\"'\\uFEFF\\u200B-]+");
    private static final Pattern COLUMN_BREAK = Pattern.compile("[,;\\t]");

    private HexLine() {}

    /** The octets before any {@code #} comment; none for a blank line. A refusal does not say which line it is. */
    public static byte[] parse(String line) {
        int comment = line.indexOf('#');
        String text = comment < 0 ? line : line.substring(0, comment);
        List<String> groups = SEPARATORS
                .splitAsStream(text.strip())
                .filter(group -> !group.isEmpty())
                .map(HexLine::digits)
                .toList();
        boolean wideGroups = groups.size() > 1 && groups.stream().anyMatch(group -> group.length() > 2);
        if (wideGroups && COLUMN_BREAK.matcher(text.strip()).find()) {
            throw new InputException("this looks like several columns; keep only the frame's hex, or use JSON lines");
        }
        return HexFormat.of().parseHex(String.join("", groups));
    }

    private static String digits(String group) {
        String digits = group.regionMatches(true, 0, "0x", 0, 2) ? group.substring(2) : group;
        if (digits.isEmpty() || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw new InputException("'" + Failures.printable(group)
                    + "' is not hex; give one frame a line, and start a comment with #");
        }
        if (digits.length() % 2 != 0) {
            throw new InputException(
                    "'" + Failures.printable(group) + "' has an odd number of hex digits; an octet has two");
        }
        return digits;
    }
}
