package org.fieldwave.cli.receive;

import java.util.Optional;
import org.fieldwave.cli.options.ChannelList;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.Phy;
import org.fieldwave.cli.options.PhyOption;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.runtime.autbus.AutbusSettings;
import org.fieldwave.runtime.autbus.CodeBlockDecoder;
import org.fieldwave.runtime.autbus.DlpduDecoder;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.wpan.WpanDecoder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose a modem and say how its frames are to be understood. */
public final class DecoderOptions {
    @Mixin
    private PhyOption phy = new PhyOption();

    @Option(
            names = "--channels",
            paramLabel = "LIST",
            description = "O-QPSK: such as 15, 11-26 or 11,15,20. Default: every channel inside the band.")
    private ChannelList channels = ChannelList.NONE;

    @Option(names = "--swap-iq", description = "O-QPSK: the samples hold Q before I, so their spectrum is mirrored.")
    private boolean swapIq;

    @Option(names = "--blocks", description = "AUTBUS: show code blocks, not DLPDUs.")
    private boolean blocks;

    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "AUTBUS: expect the test layout in this mode, such as B3. Default: find everything.")
    private @Nullable WorkingMode mode;

    @Option(
            names = "--quality",
            description = "AUTBUS: end with each sender's figures; --summary gets them by subcarrier.")
    private boolean quality;

    @Mixin
    private AnalysisOptions analysisOptions = new AnalysisOptions();

    void declareFiles(FileGuard guard) {
        analysisOptions.declareFiles(guard);
    }

    /** As if {@code --blocks} had been given. */
    public void stopAtCodeBlocks() {
        blocks = true;
    }

    public Phy phy() {
        return phy.get();
    }

    public Optional<WorkingMode> mode() {
        return Optional.ofNullable(mode);
    }

    /** A decoder that has seen nothing yet. */
    public Decoder decoder() {

        return switch (phy.get()) {
            case AUTBUS -> {
                AutbusSettings settings = new AutbusSettings(Optional.ofNullable(mode), quality);
                yield blocks ? new CodeBlockDecoder(settings) : new DlpduDecoder(settings);
            }
            case OQPSK -> new WpanDecoder(channels.numbers(), swapIq, analysisOptions.analysis());
        };
    }
}
