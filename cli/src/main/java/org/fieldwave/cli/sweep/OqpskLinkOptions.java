package org.fieldwave.cli.sweep;

import java.time.Duration;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.dsp.InputException;
import org.fieldwave.perf.signal.OqpskTraffic.Senders;
import org.fieldwave.perf.sweep.OqpskLink;
import picocli.CommandLine.Option;

/** The flags of an 802.15.4 sweep. */
final class OqpskLinkOptions {
    static final Ratios DEFAULT_RATIOS = Ratios.range(4, 8.5, 0.5);

    private static final double MAX_PPM = 10_000;
    private static final Duration MAX_SPREAD = Duration.ofNanos(10_000);

    @Option(names = "--octets", paramLabel = "N", description = "O-QPSK: the PSDU's length. Default: 20.")
    private int octets = 20;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            converter = Converters.Rate.class,
            description = "O-QPSK: the sample rate. Default: 4M.")
    private double rateHz = 4e6;

    @Option(
            names = "--max-offset",
            paramLabel = "HZ",
            converter = Converters.Hertz.class,
            description = "O-QPSK: each frame's carrier is off by up to this. Default: 196k.")
    private double maxOffsetHz = Senders.WORST_ALLOWED.maxOffsetHz();

    @Option(
            names = "--multipath",
            paramLabel = "TIME",
            description = "O-QPSK: fading echoes with this RMS delay, such as 100ns. Default: none.")
    private Duration rmsDelay = Duration.ZERO;

    OqpskLink link(double clockPpm) {
        if (!(Math.abs(clockPpm) <= MAX_PPM) || rmsDelay.compareTo(MAX_SPREAD) > 0) {
            throw new InputException("--ppm goes up to 10000, and --multipath up to 10us");
        }
        return new OqpskLink(octets, rateHz, new Senders(maxOffsetHz, clockPpm, rmsDelay.toNanos() * 1e-9));
    }
}
