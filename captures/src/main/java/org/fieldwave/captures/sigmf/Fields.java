package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;

/** Typed values from one object of a metadata file. A null is as good as no value, and a number may be in quotes. */
record Fields(String fileName, JsonNode object) {
    /** Far above any real count, and low enough that a million of them add up within a long. */
    static final long MAX_BYTES = 1L << 42;

    private static final int MAX_NUMBER_CHARS = 1000;

    JsonNode get(String key) {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            if (field.getKey().strip().equalsIgnoreCase(key)
                    && !field.getValue().isNull()) {
                return field.getValue();
            }
        }
        return MissingNode.getInstance();
    }

    Optional<String> text(String key) {
        JsonNode value = get(key);
        return value.isMissingNode()
                ? Optional.empty()
                : Optional.of(value.isValueNode() ? value.asText().strip() : value.toString());
    }

    boolean isTrue(String key) {
        return text(key).filter("true"::equalsIgnoreCase).isPresent();
    }

    OptionalDouble number(String key) {
        Optional<BigDecimal> value = decimal(key);
        if (value.isPresent() && !Double.isFinite(value.get().doubleValue())) {
            throw wrong(key, "a smaller number");
        }
        return value.stream().mapToDouble(BigDecimal::doubleValue).findFirst();
    }

    OptionalLong count(String key, long least, long most) {
        Optional<BigDecimal> value = decimal(key);
        if (value.isPresent() && !isWholeWithin(value.get(), least, most)) {
            throw wrong(key, "a whole number from " + least + " to " + most);
        }
        return value.stream().mapToLong(BigDecimal::longValue).findFirst();
    }

    InputException wrong(String key, String expected) {
        return new InputException(
                fileName + ": " + key + " is " + Failures.printable(get(key).toString()) + "; make it " + expected);
    }

    private static boolean isWholeWithin(BigDecimal value, long least, long most) {
        try {
            return value.longValueExact() >= least && value.longValueExact() <= most;
        } catch (ArithmeticException _) {
            return false;
        }
    }

    private Optional<BigDecimal> decimal(String key) {
        if (text(key).orElse("").length() > MAX_NUMBER_CHARS) {
            throw wrong(key, "a plain number");
        }
        try {
            return text(key).map(BigDecimal::new);
        } catch (NumberFormatException _) {
            throw wrong(key, "a plain number");
        }
    }
}
