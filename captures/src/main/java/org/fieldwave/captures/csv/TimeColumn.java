package org.fieldwave.captures.csv;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.dsp.InputException;

/** Finds the rate from a column of times. They are rounded, so it comes from the whole span, not from one step. */
final class TimeColumn {
    /** A step this many times the mean, beyond what rounding explains, means that a row is missing. */
    private static final double LONGEST_STEP = 1.5;

    private final String name;
    private long rows;
    private double first;
    private double last;
    private String lastText = "";
    private double longestStep;
    private long longestStepLine;
    private long backwardsLine;

    TimeColumn(String name) {
        this.name = name;
    }

    void add(double time, String text, long line) {
        double step = time - last;
        if (rows++ == 0) {
            first = time;
        } else if (!(step >= 0)) {
            backwardsLine = backwardsLine == 0 ? line : backwardsLine;
        } else if (step > longestStep) {
            double certain = step - Math.min(lastDigitOf(text), lastDigitOf(lastText));
            if (certain > longestStep) {
                longestStep = certain;
                longestStepLine = line;
            }
        }
        last = time;
        lastText = text;
    }

    OptionalDouble rateHz(double secondsPerUnit) {
        double meanStep = (last - first) / (rows - 1);
        if (backwardsLine > 0 || longestStep > LONGEST_STEP * meanStep) {
            throw new InputException(name + ", line " + (backwardsLine > 0 ? backwardsLine : longestStepLine)
                    + ": the times are not evenly spaced; export one unbroken trace, or give --rate to ignore them");
        }
        return FileName.positive(1 / (meanStep * secondsPerUnit));
    }

    private static double lastDigitOf(String number) {
        try {
            return Math.pow(10, -new BigDecimal(Dialect.plain(number)).scale());
        } catch (NumberFormatException _) {
            return 0;
        }
    }
}
