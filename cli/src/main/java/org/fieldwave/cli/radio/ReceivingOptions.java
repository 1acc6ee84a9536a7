package org.fieldwave.cli.radio;

import java.io.IOException;
import java.time.Duration;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code listen} and {@code record} share: a stream of a set length, and what is said about it. */
final class ReceivingOptions {
    @Option(names = "--duration", paramLabel = "TIME", description = "Stop after this much signal. Default: at Ctrl-C.")
    private @Nullable Duration duration;

    RadioSource tune(Radio radio, RadioOptions options, Band band) throws IOException {
        RadioSource source = radio.receive(options.tuning(band.rateHz(), band.centerHz()));
        if (duration != null) {
            source.endAfter(source.info().sampleAt(duration.toNanos()));
        }
        return source;
    }

    /** From 0 to 1; NaN without a duration. */
    double progress(double signalSeconds) {
        return duration == null ? Double.NaN : signalSeconds * 1e9 / duration.toNanos();
    }

    static void noteEstimate(Terminal terminal, RadioSource source) {
        if (source.lossIsEstimated()) {
            terminal.note("with no time stamps to go by, the lost samples were counted by this computer's clock");
        }
    }
}
