package org.fieldwave.cli.transmit;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.cli.options.ChannelList;
import org.fieldwave.cli.options.Converters;
import org.fieldwave.cli.options.PhyOption;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.runtime.autbus.AutbusStream;
import org.fieldwave.runtime.autbus.AutbusTransmission;
import org.fieldwave.runtime.autbus.ListedFrames;
import org.fieldwave.runtime.transmit.Transmission;
import org.fieldwave.runtime.wpan.SendSettings;
import org.fieldwave.runtime.wpan.StoredFrameList;
import org.fieldwave.runtime.wpan.WpanTransmission;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that choose a modem and say how a list of frames becomes a signal. */
public final class TransmissionOptions {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "FRAMES",
            description = "Hex lines with FCS, decode's JSON lines, pcap or pcapng; - for standard input.")
    private Path frames = Path.of("-");

    @Mixin
    private PhyOption phy = new PhyOption();

    @Option(
            names = "--channels",
            paramLabel = "LIST",
            description = "O-QPSK: frames that are on none of these go to them in turn. Default: each frame's own.")
    private ChannelList channels = ChannelList.NONE;

    @Option(names = "--add-fcs", description = "O-QPSK: the lines lack their FCS; append it.")
    private boolean addFcs;

    @Option(
            names = "--gap",
            paramLabel = "TIME",
            description = "O-QPSK: silence before a frame that has no time. Default: 1ms.")
    private Duration gap = SendSettings.DEFAULT_GAP;

    @Option(
            names = "--max-gap",
            paramLabel = "TIME",
            description = "O-QPSK: shorten longer silences to this. Default: 5ms if the signal would exceed 1 GB.")
    private @Nullable Duration maxGap;

    @Option(names = "--keep-gaps", description = "Keep every silence, however large the signal gets.")
    private boolean keepGaps;

    @Option(
            names = "--ebn0",
            paramLabel = "DB",
            converter = Converters.Decibels.class,
            description = "O-QPSK: add white noise at this Eb/N0.")
    private @Nullable Double ebN0Db;

    @Option(
            names = "--blocks",
            description =
                    "AUTBUS: may be given as to decode. FRAMES itself shows whether it holds code blocks or DLPDUs.")
    boolean blocks;

    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "AUTBUS: fill the test layout in this mode. Default: each block's own place, or B3.")
    private @Nullable WorkingMode mode;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            converter = Converters.Decibels.class,
            description = "AUTBUS: add white noise at this Es/N0 on a subcarrier.")
    private @Nullable Double snrDb;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the noise. Default: 1.")
    private long seed = 1;

    public TransmissionOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    public Path frames() {
        return frames;
    }

    /** Reads, checks and plans the frames. The rate, centre and format that are not chosen are set to fit them. */
    public Transmission open(Overrides chosen) throws IOException {

        return switch (phy.get()) {
            case AUTBUS -> openAutbus(chosen);
            case OQPSK -> {
                SendSettings settings = sendSettings();
                yield WpanTransmission.of(new StoredFrameList(frames, addFcs, terminal::warn), chosen, settings);
            }
        };
    }

    private Transmission openAutbus(Overrides chosen) throws IOException {

        StreamInfo info = AutbusStream.complete(chosen);
        ListedFrames listed = ListedFrames.open(frames, Optional.ofNullable(mode), info, terminal::warn);
        return AutbusTransmission.of(info, listed, Converters.optional(snrDb), seed);
    }

    private SendSettings sendSettings() {
        if (keepGaps && maxGap != null) {
            throw new InputException("--keep-gaps and --max-gap contradict each other; give one");
        }
        return new SendSettings(
                channels.numbers(),
                gap,
                Optional.ofNullable(keepGaps ? SendSettings.KEEP_GAPS : maxGap),
                Converters.optional(ebN0Db),
                seed);
    }
}
