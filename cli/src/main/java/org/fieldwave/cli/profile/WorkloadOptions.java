package org.fieldwave.cli.profile;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.cli.options.BlockSizeOption;
import org.fieldwave.cli.options.Phy;
import org.fieldwave.cli.options.StreamOptions;
import org.fieldwave.cli.radio.RadioOptions;
import org.fieldwave.cli.receive.DecoderOptions;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.perf.profile.ReceiveWorkloads;
import org.fieldwave.perf.profile.TransmitWorkloads;
import org.fieldwave.perf.profile.Workload;
import org.fieldwave.perf.signal.OqpskTraffic;
import org.fieldwave.runtime.radio.Listener;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which chain to profile, and on what. */
final class WorkloadOptions {
    private static final Duration RADIO_DURATION = Duration.ofSeconds(5);
    private static final double MADE_UP_SAMPLES = 4e8;

    enum Direction {
        RECEIVE,
        TRANSMIT
    }

    @Mixin
    private DecoderOptions decoderOptions = new DecoderOptions();

    @Option(names = "--direction", paramLabel = "WAY", description = "receive (default) or transmit.")
    private Direction direction = Direction.RECEIVE;

    @Mixin
    private StreamOptions stream = new StreamOptions();

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "How much signal. Default: the whole file, 5s of a radio, or 400 million made-up samples.")
    private @Nullable Duration duration;

    @Option(names = "--threads", paramLabel = "N", description = "Worker threads of a receiver. Default: 1.")
    private int threads = 1;

    @Mixin
    private BlockSizeOption blockSize = new BlockSizeOption();

    @Option(
            names = "--as-stream",
            description = "Threads share one ring, as on a radio or a pipe, and do not take spans of the recording.")
    private boolean asStream;

    private @Nullable Decoder decoder;
    private @Nullable ReceiveWorkloads receiving;

    Overrides overrides() {
        return stream.overrides();
    }

    void requireReceiving() {
        if (direction != Direction.RECEIVE) {
            throw new InputException("a transmitter is profiled on its own signal; leave out FILE and --device");
        }
    }

    Workload of(Input input) throws IOException {
        requireReceiving();
        if (input.holdsPackets() || input.recordings().isEmpty()) {
            throw new InputException(input.name() + " holds no samples; give an IQ recording");
        }
        return receiving().of(input.recordings().getFirst(), Optional.ofNullable(duration));
    }

    Workload of(Radio radio, RadioOptions radioOptions) throws IOException {
        Decoder spare = decoderOptions.decoder();
        Band band = spare.band(overrides().rateHz(), overrides().centerHz());
        RadioSource source = radio.receive(radioOptions.tuning(band.rateHz(), band.centerHz()));
        source.endAfter(source.info()
                .sampleAt(Objects.requireNonNullElse(duration, RADIO_DURATION).toNanos()));
        return receiving().of(radio.abilities().name(), source, Listener.layoutFor(source, spare, settings()));
    }

    Workload madeUp() throws IOException {
        if (decoderOptions.phy() == Phy.AUTBUS) {
            return madeUpBus(decoderOptions.mode().orElse(WorkingMode.B3));
        }
        double rateHz =
                overrides().rateHz().orElse(OqpskTraffic.ONE_CHANNEL.info().rateHz());
        OqpskPhy.requireRate(rateHz);
        OqpskTraffic traffic = OqpskTraffic.usual(
                overrides().format().orElse(SampleFormat.CI16),
                rateHz,
                overrides().centerHz());
        if (OqpskPhy.channelsIn(traffic.info()).isEmpty()) {
            throw new InputException("that band holds no channel to make a signal on; change or leave out --center");
        }
        return direction == Direction.RECEIVE
                ? receiving().of(traffic, durationAt(rateHz))
                : TransmitWorkloads.oqpsk(traffic.info(), durationAt(rateHz));
    }

    /** How much the measured chain found, which shows that it did its work. */
    Optional<String> received() {
        return receiving == null || decoder == null
                ? Optional.empty()
                : Optional.of(receiving.good() + " good " + decoder.noun() + "s");
    }

    private Workload madeUpBus(WorkingMode mode) throws IOException {
        if (direction == Direction.TRANSMIT) {
            OptionalDouble centerHz = overrides().centerHz();
            StreamInfo info = new StreamInfo(
                    overrides().format().orElse(centerHz.isPresent() ? SampleFormat.CI16 : SampleFormat.RI16),
                    overrides().rateHz().orElse(TransmitMode.SAMPLE_RATE_HZ),
                    centerHz);
            return TransmitWorkloads.autbus(info, mode, durationAt(info.rateHz()));
        }
        if (!overrides().equals(Overrides.NONE)) {
            throw new InputException(
                    "the made-up bus is ri16 at 98.304 Msps; for another form, encode a file and profile that");
        }
        // Its blocks hold random octets, and no DLPDUs.
        decoderOptions.stopAtCodeBlocks();
        return receiving().of(mode, durationAt(TransmitMode.SAMPLE_RATE_HZ));
    }

    private Duration durationAt(double rateHz) {
        return Objects.requireNonNullElse(duration, Duration.ofNanos(Math.round(MADE_UP_SAMPLES / rateHz * 1e9)));
    }

    private ReceiveWorkloads receiving() {
        decoder = decoderOptions.decoder();
        receiving = new ReceiveWorkloads(decoder, settings(), asStream);
        return receiving;
    }

    private ReceiveSettings settings() {

        return new ReceiveSettings(threads, blockSize.samples(), false, 0, ReceiveSettings.ALL);
    }
}
