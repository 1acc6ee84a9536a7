package org.fieldwave.cli.transmit;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.cli.options.ChannelList;
import org.fieldwave.cli.options.Phy;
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
import picocli.CommandLine.Option;

/** The flags that choose a modem and say how a list of frames becomes a signal. */
public final class TransmissionOptions {
    private final Terminal terminal;

    @Option(names = "--phy", paramLabel = "PHY", description = "The modem: oqpsk (default) or autbus.")
    private Phy phy = Phy.OQPSK;

    @Option(
            names = "--channels",
            paramLabel = "LIST",
            description = "Frames that are on none of these go to them in turn. Default: each frame's own.")
    private ChannelList channels = ChannelList.NONE;

    @Option(names = "--add-fcs", description = "The lines lack their FCS; append it.")
    private boolean addFcs;

    @Option(
            names = "--gap",
            paramLabel = "TIME",
            description = "Silence before a frame that has no time. Default: 1ms.")
    private Duration gap = SendSettings.DEFAULT_GAP;

    @Option(
            names = "--max-gap",
            paramLabel = "TIME",
            description = "Shorten longer silences to this. Default: 5ms if the signal would exceed 1 GB.")
    private @Nullable Duration maxGap;

    @Option(names = "--keep-gaps", description = "Keep every silence, however large the signal gets.")
    private boolean keepGaps;

    @Option(names = "--ebn0", paramLabel = "DB", description = "Add white noise at this Eb/N0.")
    private @Nullable Double ebN0Db;

    @Option(names = "--blocks", description = "AUTBUS: the lines are code blocks.")
    private boolean blocks;

    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "AUTBUS: fill the test layout in this mode. Default: each block's own place, or B3.")
    private @Nullable WorkingMode mode;

    @Option(names = "--snr", paramLabel = "DB", description = "AUTBUS: add white noise at this Es/N0 on a subcarrier.")
    private @Nullable Double snrDb;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the noise. Default: 1.")
    private long seed = 1;

    public TransmissionOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Reads, checks and plans the frames. The rate, centre and format that are not chosen are set to fit them. */
    public Transmission open(Path frames, Overrides chosen) throws IOException {
        if (phy != Phy.AUTBUS && (blocks || mode != null || snrDb != null)) {
            throw new InputException("--blocks, --mode and --snr are for AUTBUS; add --phy autbus");
        }
        return switch (phy) {
            case AUTBUS -> openAutbus(frames, chosen);
            case OQPSK -> {
                SendSettings settings = sendSettings();
                yield WpanTransmission.of(new StoredFrameList(frames, addFcs, terminal::warn), chosen, settings);
            }
        };
    }

    private Transmission openAutbus(Path frames, Overrides chosen) throws IOException {
        if (!channels.numbers().isEmpty()
                || addFcs
                || ebN0Db != null
                || maxGap != null
                || !gap.equals(SendSettings.DEFAULT_GAP)) {
            throw new InputException(
                    "--channels, --add-fcs, --gap, --max-gap and --ebn0 are not for AUTBUS; its noise is set by --snr");
        }
        StreamInfo info = AutbusStream.complete(chosen);
        ListedFrames listed = ListedFrames.open(frames, Optional.ofNullable(mode), info, terminal::warn);
        return AutbusTransmission.of(
                info, listed, snrDb == null ? OptionalDouble.empty() : OptionalDouble.of(snrDb), seed);
    }

    private SendSettings sendSettings() {
        if (keepGaps && maxGap != null) {
            throw new InputException("--keep-gaps and --max-gap contradict each other; give one");
        }
        return new SendSettings(
                channels.numbers(),
                gap,
                Optional.ofNullable(keepGaps ? SendSettings.KEEP_GAPS : maxGap),
                ebN0Db == null ? OptionalDouble.empty() : OptionalDouble.of(ebN0Db),
                seed);
    }
}
