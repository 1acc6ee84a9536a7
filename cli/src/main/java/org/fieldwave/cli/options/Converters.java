package org.fieldwave.cli.options;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.dissect.Fields;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.TypeConversionException;

/** Turns the words of a command line into values. Numbers with a unit name their converter; other types need none. */
public final class Converters {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");

    /** A centre frequency below this, and without a unit, was surely meant in MHz. */
    private static final double LOWEST_BARE_CENTER_HZ = 10_000;

    private Converters() {}

    /** A converter whose parser refuses a word by throwing {@link InputException}. */
    public static class Parsing<T> implements ITypeConverter<T> {
        private final Function<String, T> parser;

        public Parsing(Function<String, T> parser) {
            this.parser = parser;
        }

        @Override
        public T convert(String word) {
            try {
                return parser.apply(word);
            } catch (InputException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }

    /** A frequency, of either sign. */
    public static final class Hertz extends Parsing<Double> {
        public Hertz() {
            super(Quantities::parseHz);
        }
    }

    /** The frequency that a stream is tuned to. */
    static final class Center extends Parsing<Double> {
        Center() {
            super(Converters::parseCenter);
        }
    }

    /** A sample rate or bandwidth, above zero. */
    public static final class Rate extends Parsing<Double> {
        public Rate() {
            super(Converters::parseRate);
        }
    }

    /** A whole number, zero or more, that may have a prefix such as M. */
    public static final class Count extends Parsing<Long> {
        public Count() {
            super(Quantities::parseCount);
        }
    }

    /** {@code 12} or {@code 12dB}. */
    public static final class Decibels extends Parsing<Double> {
        public Decibels() {
            super(word -> parseNumber(word.replaceFirst("(?i)(?<=.)db$", "")));
        }
    }

    /** {@code 0.1} or {@code 10%}. */
    public static final class Chance extends Parsing<Double> {
        public Chance() {
            super(word ->
                    word.endsWith("%") ? parseNumber(word.replaceFirst("(?<=.)%$", "")) / 100 : parseNumber(word));
        }
    }

    /** picocli's own converters would tell of Java's types. */
    public static void registerWith(CommandLine line) {
        line.registerConverter(Duration.class, new Parsing<>(Quantities::parseDuration));
        line.registerConverter(ChannelList.class, new Parsing<>(ChannelList::parse));
        line.registerConverter(SampleFormat.class, new Parsing<>(Converters::parseFormat));
        line.registerConverter(Path.class, new Parsing<>(Converters::parsePath));
        List.of(double.class, Double.class)
                .forEach(type -> line.registerConverter(type, new Parsing<>(Converters::parseNumber)));
        List.of(int.class, Integer.class).forEach(type -> line.registerConverter(type, whole(Integer::valueOf)));
        List.of(long.class, Long.class).forEach(type -> line.registerConverter(type, whole(Long::valueOf)));
        line.getCommandSpec().options().stream()
                .map(ArgSpec::type)
                .filter(Class::isEnum)
                .forEach(type -> registerChoice(line, type));
        line.registerConverter(WorkingMode.class, new Parsing<>(WorkingMode::parse));
    }

    /** The value of a flag that may have been left out. */
    public static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    private static <T> void registerChoice(CommandLine line, Class<T> type) {
        Map<String, T> choices = new LinkedHashMap<>();
        for (T constant : type.getEnumConstants()) {
            choices.put(Fields.label((Enum<?>) constant), constant);
        }
        line.registerConverter(
                type,
                new Parsing<>(word -> Optional.ofNullable(choices.get(word.toLowerCase(Locale.ROOT)))
                        .orElseThrow(() -> new InputException(
                                "'" + word + "' is not one of " + String.join(", ", choices.keySet())))));
    }

    private static <T> Parsing<T> whole(Function<String, T> parser) {
        return new Parsing<>(word -> {
            try {
                return parser.apply(word.strip());
            } catch (NumberFormatException e) {
                throw new InputException("'" + word + "' is not a whole number, or is too large", e);
            }
        });
    }

    private static double parseNumber(String word) {
        if (!NUMBER.matcher(word.strip()).matches()) {
            throw new InputException("'" + word + "' is not a number; write it like 12 or 0.5");
        }
        return Double.parseDouble(word);
    }

    private static double parseCenter(String word) {
        double hz = Quantities.parseHz(word);
        if (hz > 0 && hz < LOWEST_BARE_CENTER_HZ && NUMBER.matcher(word).matches()) {
            throw new InputException("'" + word + "' needs a unit, as in 2425M or 2.425G");
        }
        return hz;
    }

    private static double parseRate(String word) {
        double rateHz = Quantities.parseHz(word);
        if (rateHz <= 0) {
            throw new InputException("'" + word + "' is not above zero");
        }
        return rateHz;
    }

    private static SampleFormat parseFormat(String word) {
        return SampleFormat.parse(word)
                .orElseThrow(() -> new InputException("'" + word
                        + "' is not a sample format; use ci8, cu8, ci16, cf32, ri16, rf32 or another SigMF datatype"));
    }

    private static Path parsePath(String word) {
        try {
            return Path.of(word);
        } catch (InvalidPathException e) {
            throw new InputException("'" + word + "' is not a usable file name in this locale; set LC_ALL=C.UTF-8", e);
        }
    }
}
