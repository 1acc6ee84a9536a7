package org.fieldwave.captures.iq;

import static java.util.regex.Pattern.CASE_INSENSITIVE;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.dsp.SampleFormat;

/** What a recording's name says of it, by the conventions of gqrx, URH, rtl_433, SDR++, SDR# and HDSDR. */
public record FileName(Overrides says, Optional<Instant> start) {
    private static final Pattern GQRX = Pattern.compile("gqrx_(\\d{8}_\\d{6})_(\\d+)_(\\d+)_fc", CASE_INSENSITIVE);

    /** URH writes an underscore for the decimal point. */
    private static final Pattern URH =
            Pattern.compile("-(\\d+(?:[_.,]\\d+)?)([kMG]?)Hz-(\\d+(?:[_.,]\\d+)?)([kMG]?)Sps", CASE_INSENSITIVE);

    /** Other programs put local time in a name; only a time marked Z is taken. */
    private static final Pattern UTC_TIME = Pattern.compile("_(\\d{8}_\\d{6})Z_", CASE_INSENSITIVE);

    private static final Pattern WAV_CONVENTION = Pattern.compile("baseband_\\d+Hz|\\dk?Hz_(IQ|RF)", CASE_INSENSITIVE);
    private static final String NUMBER = "(?<![a-zA-Z\\d]|\\d[.,])(\\d+(?:\\.\\d+)?)";
    private static final Pattern IN_HZ = quantity("((?i)[kMG]?)(?i:Hz)");
    private static final Pattern IN_SPS = quantity("((?i)[kMG]?)(?i:sps)");
    private static final Pattern RTL_433_CENTER = quantity("([MG])");
    private static final Pattern RTL_433_RATE = quantity("(k)");

    /** A lone figure below this may as well be a rate or a bandwidth. */
    private static final double LOWEST_SURE_CENTER_HZ = 300e6;

    /** Reads a name that has no folders and no suffix of compression. */
    public static FileName parse(String name) {
        Optional<SampleFormat> format = formatOf(FilePaths.extensionOf(name));
        Matcher gqrx = GQRX.matcher(name);
        if (gqrx.find()) {
            Overrides says = new Overrides(
                    format.or(() -> Optional.of(SampleFormat.CF32)),
                    positive(scaled(gqrx.group(3), "")),
                    positive(scaled(gqrx.group(2), "")));
            return new FileName(says, utc(gqrx.group(1)));
        }
        Matcher urh = URH.matcher(name);
        if (urh.find()) {
            Overrides says = new Overrides(
                    format, positive(scaled(urh.group(3), urh.group(4))), positive(scaled(urh.group(1), urh.group(2))));
            return new FileName(says, Optional.empty());
        }
        Matcher time = UTC_TIME.matcher(name);
        return new FileName(fromQuantities(name, format), time.find() ? utc(time.group(1)) : Optional.empty());
    }

    /** A number with the prefix k, M or G, in either case, or with none. */
    public static double scaled(String number, String prefix) {
        int exponent = prefix.isEmpty() ? 0 : 3 * (1 + "kmg".indexOf(prefix.toLowerCase(Locale.ROOT)));
        return new BigDecimal(number.replaceAll("[_,]", "."))
                .scaleByPowerOfTen(exponent)
                .doubleValue();
    }

    /** The value, unless it is 0 or otherwise cannot be a rate or a frequency. */
    public static OptionalDouble positive(double value) {
        return value > 0 && Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    private static Optional<SampleFormat> formatOf(String extension) {
        return SampleFormat.parse(
                switch (extension) {
                    case "cfile", "complex", "coco", "fc32" -> "cf32";
                    case "fc64" -> "cf64";
                    // URH counts the bits of I and Q together.
                    case "complex16s", "sc8", "c8" -> "ci8";
                    case "complex16u", "uc8" -> "cu8";
                    case "complex32s", "sc16", "c16" -> "ci16";
                    case "complex32u" -> "cu16";
                    case "sc32" -> "ci32";
                    case "f32", "f64", "s16", "s8", "u8" -> "r" + extension;
                    default -> extension;
                });
    }

    private static Overrides fromQuantities(String name, Optional<SampleFormat> format) {
        List<Double> rates = all(IN_SPS, name);
        List<Double> centers = all(IN_HZ, name);
        centers = centers.isEmpty() ? all(RTL_433_CENTER, name) : centers;
        rates = rates.isEmpty() && !centers.isEmpty() ? all(RTL_433_RATE, name) : rates;
        boolean sure = centers.size() == 1
                && (!rates.isEmpty() || WAV_CONVENTION.matcher(name).find());
        return new Overrides(
                format,
                only(rates),
                only(centers.stream()
                        .filter(hz -> sure || hz >= LOWEST_SURE_CENTER_HZ)
                        .toList()));
    }

    private static Pattern quantity(String unit) {
        return Pattern.compile(NUMBER + unit + "(?![a-zA-Z\\d])");
    }

    private static List<Double> all(Pattern quantity, String name) {
        return quantity.matcher(name)
                .results()
                .map(match -> scaled(match.group(1), match.group(2)))
                .toList();
    }

    private static OptionalDouble only(List<Double> values) {
        return values.size() == 1 ? positive(values.getFirst()) : OptionalDouble.empty();
    }

    private static Optional<Instant> utc(String text) {
        try {
            DateTimeFormatter format = DateTimeFormatter.ofPattern("uuuuMMdd_HHmmss", Locale.ROOT);
            return Capture.plausible(LocalDateTime.parse(text, format).toInstant(ZoneOffset.UTC));
        } catch (DateTimeParseException _) {
            return Optional.empty();
        }
    }
}
