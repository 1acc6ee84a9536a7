package org.fieldwave.captures.wav;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.FileName;

/**
 * The chunk in which SDR programs keep frequency and time: XML from SDR Console, and from the others
 *
 * <pre>
 * | start: 16 | stop: 16 | centre in Hz: 4 | ADC rate: 4 | IF: 4 | bandwidth: 4 | ... |
 * a time: | year | month | weekday | day | hour | minute | second | millisecond |, 2 bytes each
 * </pre>
 */
record Auxi(OptionalDouble centerHz, Optional<Instant> start) {
    static final Auxi NONE = new Auxi(OptionalDouble.empty(), Optional.empty());

    /** Programs expect 164 bytes; four more start our samples at byte 256. */
    static final int BYTES = 168;

    private static final int CENTER_AT = 32;
    private static final Pattern XML_CENTER = Pattern.compile("RadioCenterFreq\\s*=\\s*[\"'](\\d{1,15}(\\.\\d+)?)");
    private static final Pattern XML_SECONDS = Pattern.compile("UTCSeconds\\s*=\\s*[\"'](\\d{1,10})[\"']");

    static Auxi parse(ByteBuffer body) {
        // Without its zero bytes, ASCII in UTF-16 of either order is plain ASCII.
        String text = ISO_8859_1.decode(body.duplicate()).toString().replace("\0", "");
        if (text.matches("(?s)[\\xEF\\xBB\\xBF\\xFE\\xFF\\s]{0,8}<[?A-Za-z].*")) {
            Matcher center = XML_CENTER.matcher(text);
            Matcher seconds = XML_SECONDS.matcher(text);
            return new Auxi(
                    FileName.positive(center.find() ? Double.parseDouble(center.group(1)) : 0),
                    seconds.find()
                            ? Capture.plausible(Instant.ofEpochSecond(Long.parseLong(seconds.group(1))))
                            : Optional.empty());
        }
        if (body.limit() < CENTER_AT + Integer.BYTES) {
            return NONE;
        }
        return new Auxi(FileName.positive((double) Integer.toUnsignedLong(body.getInt(CENTER_AT))), startOf(body));
    }

    /** The binary form, or XML for a frequency beyond its 4.29 GHz. */
    ByteBuffer emit(long rateHz, long durationNs) {
        ByteBuffer body = ByteBuffer.allocate(BYTES).order(LITTLE_ENDIAN);
        long center = Math.max(0, Math.round(centerHz.orElse(0)));
        if (center > Wav.NO_SIZE) {
            String seconds = start.map(time -> " UTCSeconds=\"" + time.getEpochSecond() + "\"")
                    .orElse("");
            String xml = "<Definition RadioCenterFreq=\"" + center + "\"" + seconds + "/>";
            return body.put(xml.getBytes(UTF_16LE)).clear();
        }
        start.ifPresent(time -> {
            putTime(body, time);
            putTime(body, time.plusNanos(durationNs));
        });
        return body.position(CENTER_AT)
                .putInt((int) center)
                .putInt((int) rateHz)
                .clear();
    }

    private static Optional<Instant> startOf(ByteBuffer body) {
        try {
            LocalDateTime time = LocalDateTime.of(
                    body.getChar(0),
                    body.getChar(2),
                    body.getChar(6),
                    body.getChar(8),
                    body.getChar(10),
                    body.getChar(12));
            return Capture.plausible(time.toInstant(ZoneOffset.UTC).plusMillis(body.getChar(14)));
        } catch (DateTimeException _) {
            return Optional.empty();
        }
    }

    private static void putTime(ByteBuffer body, Instant instant) {
        LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        int[] fields = {
            time.getYear(),
            time.getMonthValue(),
            time.getDayOfWeek().getValue() % 7,
            time.getDayOfMonth(),
            time.getHour(),
            time.getMinute(),
            time.getSecond(),
            time.get(ChronoField.MILLI_OF_SECOND)
        };
        for (int field : fields) {
            body.putChar((char) field);
        }
    }
}
