package org.fieldwave.runtime.sim.world;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.Tuning;

/**
 * Which nodes of a scenario run on a real radio, and which radio that is. The caller opens and closes the radio.
 *
 * @param nodes their names; the scenario's others are taken to run elsewhere
 * @param tuning the radio's settings, given a rate and a centre in Hz
 * @param transmitGain in place of the tuning's; with neither, the transmitter has its least gain
 */
public record LiveSetup(
        List<String> nodes, Radio radio, BiFunction<Double, Double, Tuning> tuning, Optional<Gain> transmitGain) {
    public LiveSetup(List<String> nodes, Radio radio, BiFunction<Double, Double, Tuning> tuning) {
        this(nodes, radio, tuning, Optional.empty());
    }
}
