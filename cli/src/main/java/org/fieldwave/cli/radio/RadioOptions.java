package org.fieldwave.cli.radio;

import java.time.Duration;
import java.util.Optional;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioChoice;
import org.fieldwave.sdr.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a radio and set it up. */
public final class RadioOptions {
    private final Terminal terminal;

    @Option(
            names = "--device",
            paramLabel = "ARGS",
            description = "The radio, by its SoapySDR arguments, such as driver=hackrf.")
    private String device = "";

    @Option(
            names = "--gain",
            paramLabel = "DB",
            converter = GainConverter.class,
            description = "Such as 30, or by stage: LNA=24,VGA=20.")
    private @Nullable Gain gain;

    @Option(names = "--antenna", paramLabel = "NAME", description = "The port; 'fieldwave devices' lists them.")
    private @Nullable String antenna;

    @Option(names = "--clock-source", paramLabel = "NAME", description = "The frequency reference, such as external.")
    private @Nullable String clockSource;

    @Option(names = "--time-source", paramLabel = "NAME", description = "The source of the pulse per second.")
    private @Nullable String timeSource;

    @Option(
            names = "--stream-args",
            paramLabel = "ARGS",
            description = "The driver's stream arguments, such as WIRE=sc8.")
    private String streamArguments = "";

    @Option(
            names = "--patience",
            paramLabel = "TIME",
            description = "How long to wait for a radio that has gone silent. Default: 5s.")
    private Duration patience = RadioChoice.DEFAULT_PATIENCE;

    public RadioOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Whether {@code --device} was given. */
    public boolean isChosen() {
        return !device.isEmpty();
    }

    public Radio open() {
        return Radio.open(
                new RadioChoice(device, Optional.ofNullable(clockSource), Optional.ofNullable(timeSource), patience),
                terminal::warn);
    }

    /** Nothing is radiated at a power that the user has not chosen. */
    public void requireGain() {
        if (gain == null) {
            throw new InputException("transmitting needs an explicit --gain; start low, such as --gain 0");
        }
    }

    public Tuning tuning(double rateHz, double centerHz) {
        return new Tuning(rateHz, centerHz, Optional.ofNullable(gain), Optional.ofNullable(antenna), streamArguments);
    }

    /** Says what the radio is about to do, and where that differs from what was asked. */
    public void announce(String doing, Radio radio, double askedRateHz, StreamInfo actual) {
        String rate = Quantities.format(actual.rateHz(), "sps");
        if (actual.rateHz() != askedRateHz) {
            terminal.warn(
                    radio.abilities().name() + " rounded " + Quantities.format(askedRateHz, "sps") + " to " + rate);
        }
        terminal.note(doing + " with " + radio.abilities().name() + ": " + rate + " around "
                + Quantities.format(actual.centerHz().orElseThrow(), "Hz"));
    }

    static final class GainConverter extends Converters.Parsing<Gain> {
        GainConverter() {
            super(Gain::parse);
        }
    }
}
