package org.fieldwave.runtime.wpan;

import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.transmit.HexLine;
import org.fieldwave.runtime.transmit.JsonLine;
import org.jspecify.annotations.Nullable;

/** Reads lines of hex or of JSON. Timed lines need not be in order: a list may give one channel after the other. */
final class TextCursor implements FrameList.Cursor {
    /** How many timed lines are sorted at once, which bounds the memory. */
    private static final int SORTED_LINES = 1 << 16;

    private static final Pattern CHANNEL = Pattern.compile("\\d{1,5}(\\.0*)?");
    private static final Pattern SECONDS = Pattern.compile("[-+]?\\d*\\.?\\d+([eE][-+]?\\d{1,2})?");
    private static final double MAX_SECONDS = 4e9;

    private final String name;
    private final BufferedReader lines;
    private final boolean addFcs;
    private final Deque<ListedFrame> ready = new ArrayDeque<>();
    private @Nullable ListedFrame ahead;
    private long lineNumber;

    TextCursor(String name, BufferedReader lines, boolean addFcs) {
        this.name = name;
        this.lines = lines;
        this.addFcs = addFcs;
    }

    @Override
    public @Nullable ListedFrame next() throws IOException {
        if (!ready.isEmpty()) {
            return ready.poll();
        }
        ListedFrame first = ahead != null ? ahead : readFrame();
        ahead = null;
        if (first == null || first.timeNs().isEmpty()) {
            return first;
        }
        List<ListedFrame> timed = new ArrayList<>();
        ListedFrame frame = first;
        while (frame != null
                && frame.timeNs().isPresent()
                && frame.clock().equals(first.clock())
                && timed.size() < SORTED_LINES) {
            timed.add(frame);
            frame = readFrame();
        }
        ahead = frame;
        timed.sort(ListedFrame.BY_TIME);
        ready.addAll(timed);
        return ready.poll();
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private @Nullable ListedFrame readFrame() throws IOException {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            // Files that were joined carry a byte-order mark each.
            ListedFrame frame = parse(
                    name + ", line " + ++lineNumber, line.replace("\uFEFF", "").strip());
            if (frame != null) {
                return addFcs ? frame.withFcs() : frame;
            }
        }
        return null;
    }

    private static @Nullable ListedFrame parse(String place, String line) throws IOException {
        Map<String, String> fields;
        byte[] psdu;
        OptionalInt channel;
        OptionalLong timeNs;
        try {
            if (line.indexOf('\0') >= 0) {
                throw new InputException("this is not text; frames are hex lines, JSON lines, pcap or pcapng");
            }
            fields = JsonLine.looksLikeJson(line) ? fieldsOf(line) : Map.of();
            psdu = HexLine.parse(fields.getOrDefault("psdu", line));
            channel = channelOf(fields.get("channel"));
            timeNs = timeOf(fields.get("time"));
        } catch (InputException e) {
            throw new InputException(place + ": " + e.getMessage(), e);
        }
        return psdu.length == 0 && fields.isEmpty()
                ? null
                : new ListedFrame(place, psdu, channel, timeNs, fields.getOrDefault("file", ""));
    }

    private static Map<String, String> fieldsOf(String line) throws IOException {
        Map<String, String> fields = JsonLine.fieldsOf(line);
        if (!fields.containsKey("psdu")) {
            throw new InputException(
                    "there is no \"psdu\"; give the frame in hex under that name, or choose another --phy");
        }
        return fields;
    }

    private static OptionalInt channelOf(@Nullable String text) {
        if (text != null && !CHANNEL.matcher(text).matches()) {
            throw new InputException("\"channel\" is '" + Failures.printable(text) + "'; give a number from 11 to 26");
        }
        return text == null ? OptionalInt.empty() : OptionalInt.of(new BigDecimal(text).intValue());
    }

    private static OptionalLong timeOf(@Nullable String text) {
        if (text == null) {
            return OptionalLong.empty();
        }
        if (text.length() > 60
                || !SECONDS.matcher(text).matches()
                || Math.abs(Double.parseDouble(text)) > MAX_SECONDS) {
            throw new InputException("\"time\" is '" + Failures.printable(text) + "'; give seconds, such as 0.015");
        }
        return OptionalLong.of(new BigDecimal(text)
                .movePointRight(9)
                .setScale(0, RoundingMode.HALF_UP)
                .longValue());
    }
}
