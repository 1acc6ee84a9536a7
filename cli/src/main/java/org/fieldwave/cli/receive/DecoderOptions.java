package org.fieldwave.cli.receive;

import org.fieldwave.cli.options.ChannelList;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.Phy;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.wpan.WpanDecoder;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose a modem and say how its frames are to be understood. */
public final class DecoderOptions {
    @Option(names = "--phy", paramLabel = "PHY", description = "The modem: oqpsk (default).")
    private Phy phy = Phy.OQPSK;

    @Option(
            names = "--channels",
            paramLabel = "LIST",
            description = "Such as 15, 11-26 or 11,15,20. Default: every channel inside the band.")
    private ChannelList channels = ChannelList.NONE;

    @Mixin
    private AnalysisOptions analysisOptions = new AnalysisOptions();

    void declareFiles(FileGuard guard) {
        analysisOptions.declareFiles(guard);
    }

    /** A decoder that has seen nothing yet. */
    public Decoder decoder() {
        return switch (phy) {
            case OQPSK -> new WpanDecoder(channels.numbers(), analysisOptions.analysis());
        };
    }
}
