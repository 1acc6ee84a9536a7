package org.fieldwave.cli.radio;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.fieldwave.cli.options.BandOptions;
import org.fieldwave.cli.receive.ReceiveJob;
import org.fieldwave.cli.receive.ReceiveOptions;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.runtime.radio.Listener;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveRun;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code fieldwave listen}. */
@Command(
        name = "listen",
        description = "Decode frames live from a radio.",
        footer = {
            "",
            "--rate and --center default to what the channels need, from channel 11 up. Examples:",
            "  fieldwave listen --device driver=hackrf --channels 11-14",
            "  fieldwave listen --device driver=uhd --channels 15 -o - | wireshark -k -i -"
        })
public final class ListenCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private RadioOptions radioOptions;

    @Mixin
    private BandOptions bandOptions = new BandOptions();

    @Mixin
    private ReceivingOptions receiving = new ReceivingOptions();

    @Mixin
    private ReceiveOptions receive;

    public ListenCommand(Terminal terminal) {
        this.terminal = terminal;
        radioOptions = new RadioOptions(terminal);
        receive = new ReceiveOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        Decoder spare = receive.decoder();
        ReceiveSettings settings = receive.settings(0, ReceiveSettings.ALL);
        Band band = spare.band(bandOptions.rateHz(), bandOptions.centerHz());
        // The radio comes first, so that a missing one does not cost an existing output file.
        try (Radio radio = radioOptions.open()) {
            RadioSource source = receiving.tune(radio, radioOptions, band);
            Listener listener = new Listener(source, spare, settings);
            receive.run(
                    new ReceiveJob() {
                        @Override
                        public void feed(ReceiveRun run) throws IOException {
                            double speed = listener.warmUp(run::isStopped);
                            if (run.isStopped()) {
                                return;
                            }
                            if (speed < 1) {
                                terminal.warn("this computer may be too slow for this rate on a crowded band");
                            }
                            radioOptions.announce("listening", radio, band.rateHz(), source.info());
                            listener.listen(run, radio.abilities().driver());
                        }

                        @Override
                        public String title() {
                            return radio.abilities().name();
                        }

                        @Override
                        public boolean isPaced() {
                            return true;
                        }

                        @Override
                        public double progress(ReceiveRun run) {
                            return receiving.progress(run.tally().signalSeconds());
                        }
                    },
                    settings);
            ReceivingOptions.noteEstimate(terminal, source);
        }
        return ExitStatus.DONE;
    }
}
