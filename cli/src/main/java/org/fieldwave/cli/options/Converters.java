package org.fieldwave.cli.options;

import java.time.Duration;
import java.util.function.Function;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleFormat;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Turns the words of a command line into values. Numbers name their converter; the other types need none. */
public final class Converters {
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

    public static void registerWith(CommandLine line) {
        line.registerConverter(Duration.class, new Parsing<>(Quantities::parseDuration));
        line.registerConverter(ChannelList.class, new Parsing<>(ChannelList::parse));
        line.registerConverter(SampleFormat.class, new Parsing<>(Converters::parseFormat));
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
}
