package org.fieldwave.sdr;

import java.util.List;
import java.util.Optional;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.soapy.Range;

/** The lowest and the highest value of a setting. */
public record Span(double lowest, double highest) {
    /** Empty if the driver does not say, which it shows by no range or by 0 to 0. */
    static Optional<Span> over(List<Range> ranges) {
        return ranges.stream()
                .map(range -> new Span(range.minimum(), range.maximum()))
                .reduce((a, b) -> new Span(Math.min(a.lowest, b.lowest), Math.max(a.highest, b.highest)))
                .filter(span -> span.lowest != 0 || span.highest != 0);
    }

    public boolean contains(double value) {
        return value >= lowest && value <= highest;
    }

    /** Such as {@code 1 Msps to 20 Msps}. */
    public String describe(String unit) {
        return Quantities.format(lowest, unit) + " to " + Quantities.format(highest, unit);
    }
}
