package org.fieldwave.sdr;

import java.util.Collection;
import java.util.Optional;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;

/** Refuses what a radio has said that it cannot do. Drivers would clip it, or pass it on, without a word. */
final class Limits {
    private Limits() {}

    static void check(Abilities radio, Optional<Span> span, double value, String unit, String flag) {
        if (span.isPresent() && !span.get().contains(value)) {
            throw new InputException(Quantities.format(value, unit) + " is out of range: " + radio.name() + " takes "
                    + span.get().describe(unit) + "; change " + flag);
        }
    }

    /** The driver's own spelling of a name. */
    static String choose(Abilities radio, Collection<String> names, String wanted, String what, String flag) {
        if (names.isEmpty()) {
            throw new InputException(radio.name() + " has no choice of " + what + "; leave " + flag + " out");
        }
        return names.stream()
                .filter(wanted::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new InputException(radio.name() + " has no " + what + " '" + wanted + "'; give "
                        + flag + " one of " + String.join(", ", names)));
    }
}
