package org.fieldwave.dsp;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The layout of stored samples. A complex sample is I, then Q. */
public record SampleFormat(boolean complex, SampleType type, boolean bigEndian) {
    public static final SampleFormat CI8 = new SampleFormat(true, SampleType.I8, false);
    public static final SampleFormat CU8 = new SampleFormat(true, SampleType.U8, false);
    public static final SampleFormat CI16 = new SampleFormat(true, SampleType.I16, false);
    public static final SampleFormat CF32 = new SampleFormat(true, SampleType.F32, false);
    public static final SampleFormat RI16 = new SampleFormat(false, SampleType.I16, false);
    public static final SampleFormat RF32 = new SampleFormat(false, SampleType.F32, false);

    private static final Pattern NAME = Pattern.compile("([cr])([isu]8|[isu]16|[is]24|[isuf]32|f64)(_le|_be)?");

    public SampleFormat {
        bigEndian &= type.bytes() > 1;
    }

    /** Reads a SigMF datatype such as {@code ci16_le}; the byte order may be left out, and {@code cs8} is ci8. */
    public static Optional<SampleFormat> parse(String name) {
        Matcher parts = NAME.matcher(name.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            return Optional.empty();
        }
        SampleType type = SampleType.valueOf(parts.group(2).replace('s', 'i').toUpperCase(Locale.ROOT));
        return Optional.of(new SampleFormat(parts.group(1).equals("c"), type, "_be".equals(parts.group(3))));
    }

    public int bytesPerSample() {
        return type.bytes() * (complex ? 2 : 1);
    }

    /** The SigMF datatype. */
    @Override
    public String toString() {
        String order = type.bytes() == 1 ? "" : bigEndian ? "_be" : "_le";
        return (complex ? "c" : "r") + type.name().toLowerCase(Locale.ROOT) + order;
    }
}
