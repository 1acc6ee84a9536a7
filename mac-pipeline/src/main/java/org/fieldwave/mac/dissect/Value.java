package org.fieldwave.mac.dissect;

import java.util.List;
import java.util.regex.Pattern;

/** What a field of a dissected frame holds. Each kind has one obvious form in JSON. */
public sealed interface Value permits Fields, Value.Whole, Value.Real, Value.Flag, Value.Text, Value.Items {
    record Whole(long value) implements Value {
        @Override
        public String toString() {
            return Long.toString(value);
        }
    }

    /** May be NaN or infinite, which JSON shows as null. */
    record Real(double value) implements Value {
        @Override
        public String toString() {
            return Double.toString(value);
        }
    }

    record Flag(boolean value) implements Value {
        @Override
        public String toString() {
            return Boolean.toString(value);
        }
    }

    /** May come from the air: {@link #toString} is safe for a terminal, {@link #value} is not. */
    record Text(String value) implements Value {
        private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

        @Override
        public String toString() {
            return UNPRINTABLE.matcher(value).replaceAll("?");
        }
    }

    record Items(List<? extends Value> values) implements Value {
        public Items {
            values = List.copyOf(values);
        }

        @Override
        public String toString() {
            return values.toString();
        }
    }
}
