package org.fieldwave.cli.sweep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.Cable;
import org.fieldwave.ofdm.link.Conditions;
import org.fieldwave.perf.sweep.AutbusLink;
import picocli.CommandLine.Option;

/** The flags of an AUTBUS sweep. */
final class AutbusLinkOptions {
    private static final double MAX_PPM = 400;
    private static final double MAX_LEVEL_DB = 100;
    private static final Duration MAX_IMPULSE = Duration.ofMillis(1);

    @Option(names = "--mode", paramLabel = "MODE", description = "AUTBUS: A0 to A9, or B0 to B11. Default: B3.")
    private WorkingMode mode = WorkingMode.B3;

    @Option(names = "--lower-band", description = "AUTBUS: send on the lower side band alone.")
    private boolean lowerBand;

    @Option(
            names = "--cable",
            paramLabel = "METRES",
            description = "AUTBUS: this much of the worst twisted pair allowed. The ratio is then the sender's.")
    private double cableM;

    @Option(
            names = "--stubs",
            paramLabel = "METRES",
            split = ",",
            description = "AUTBUS: open stubs along the cable, such as 0.5,1.")
    private List<Double> stubsM = new ArrayList<>();

    @Option(
            names = "--carrier",
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "AUTBUS: a narrow-band interferer at this frequency.")
    private double carrierHz;

    @Option(
            names = "--carrier-level",
            paramLabel = "DB",
            converter = Converters.Decibels.class,
            description = "AUTBUS: its power against a full bus at the sender. Default: -20.")
    private double carrierDb = -20;

    @Option(names = "--impulses", paramLabel = "N", description = "AUTBUS: so many bursts of noise a second.")
    private double impulsesPerSecond;

    @Option(
            names = "--impulse-length",
            paramLabel = "TIME",
            description = "AUTBUS: how long each lasts. Default: 200ns.")
    private Duration impulseLength = Duration.ofNanos(200);

    @Option(
            names = "--impulse-level",
            paramLabel = "DB",
            converter = Converters.Decibels.class,
            description = "AUTBUS: their power against a full bus at the sender. Default: 20.")
    private double impulseDb = 20;

    AutbusLink link(double clockPpm) {
        require(Math.abs(clockPpm) <= MAX_PPM, "--ppm goes up to 400 for AUTBUS");
        require(carrierHz >= 0 && carrierHz < TransmitMode.SAMPLE_RATE_HZ / 2, "--carrier must be below 49.152M");
        require(
                Math.abs(carrierDb) <= MAX_LEVEL_DB && Math.abs(impulseDb) <= MAX_LEVEL_DB,
                "--carrier-level and --impulse-level must be from -100 to 100 dB");
        require(
                impulsesPerSecond >= 0 && impulsesPerSecond <= 1e6 && impulseLength.compareTo(MAX_IMPULSE) <= 0,
                "--impulses must be from 0 to 1000000, and --impulse-length at most 1ms");
        Conditions conditions = Conditions.of(0, clockPpm, 0)
                .withImpulses(impulsesPerSecond, (double) impulseLength.toNanos(), impulseDb);
        return new AutbusLink(
                mode,
                lowerBand ? List.of(SideBand.LOWER) : SideBand.BOTH,
                hasCable() ? Optional.of(Cable.twistedPair(cableM).withStubs(stubsM)) : Optional.empty(),
                carrierHz > 0 ? conditions.withCarrier(carrierHz, carrierDb) : conditions);
    }

    /** Around the mode's limit; with a cable, from there to what its loss at the top of the band would take. */
    static Ratios defaultRatios(AutbusLink link) {
        double idealDb = link.idealDb();
        if (link.cable().isEmpty()) {
            return Ratios.range(idealDb - 1, idealDb + 1.5, 0.5);
        }
        Cable plain = link.cable().get().withStubs(List.of());
        double lossDb =
                -20 * Math.log10(plain.gainAt(link.bands().getLast().highHz()).magnitude());
        return Ratios.range(Math.floor(idealDb + 0.7 * lossDb), Math.ceil(idealDb + lossDb + 4), 1);
    }

    private boolean hasCable() {
        return cableM != 0 || !stubsM.isEmpty();
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new InputException(otherwise);
        }
    }
}
