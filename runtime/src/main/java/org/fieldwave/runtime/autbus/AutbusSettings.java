package org.fieldwave.runtime.autbus;

import java.util.Optional;
import org.fieldwave.dsp.autbus.WorkingMode;

/**
 * What a user may tell the AUTBUS receiver.
 *
 * @param testLayout decode only the test layout in this mode, and search for nothing else
 * @param quality whether to report each sender's figures in full
 */
public record AutbusSettings(Optional<WorkingMode> testLayout, boolean quality) {
    public static final AutbusSettings DEFAULT = new AutbusSettings(Optional.empty(), false);
}
