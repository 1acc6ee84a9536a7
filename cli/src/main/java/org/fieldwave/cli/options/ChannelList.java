package org.fieldwave.cli.options;

import java.util.List;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;

/** 802.15.4 channels of the 2.4 GHz band, in rising order. */
public record ChannelList(List<Integer> numbers) {
    /** No choice: the command uses its default. */
    public static final ChannelList NONE = new ChannelList(List.of());

    private static final int FIRST = 11;
    private static final int LAST = 26;
    private static final Pattern RANGE = Pattern.compile("\\s*(\\d{1,4})\\s*(?:-\\s*(\\d{1,4})\\s*)?");

    /** Reads {@code 15}, {@code 11-26}, {@code 11,15,20-22} or {@code all}. */
    public static ChannelList parse(String text) {
        TreeSet<Integer> numbers = new TreeSet<>();
        for (String part : (text.equalsIgnoreCase("all") ? FIRST + "-" + LAST : text).split(",", -1)) {
            Matcher range = RANGE.matcher(part);
            if (!range.matches()) {
                throw new InputException(
                        "'" + text + "' is not a list of channels; write it like 15, 11-26 or 11,15,20");
            }
            int from = Integer.parseInt(range.group(1));
            int to = range.group(2) == null ? from : Integer.parseInt(range.group(2));
            if (from < FIRST || to > LAST || from > to) {
                throw new InputException("'" + part + "' is not possible: channels run from " + FIRST + " to " + LAST);
            }
            for (int channel = from; channel <= to; channel++) {
                numbers.add(channel);
            }
        }
        return new ChannelList(List.copyOf(numbers));
    }
}
