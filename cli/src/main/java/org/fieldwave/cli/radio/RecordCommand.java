package org.fieldwave.cli.radio;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.cli.options.BandOptions;
import org.fieldwave.cli.options.ChannelList;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.options.PhyOption;
import org.fieldwave.cli.options.SummaryOption;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.terminal.Words;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.runtime.autbus.AutbusStream;
import org.fieldwave.runtime.radio.Recorder;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.runtime.wpan.WpanBand;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fieldwave record}. */
@Command(
        name = "record",
        description = "Store a radio's samples, with their gaps marked.",
        footer = {
            "",
            "--rate and --center default to what the channels need, from channel 11 up. Example:",
            "  fieldwave record --device driver=hackrf --channels 11-14 --duration 10s -o site.sigmf-meta"
        })
public final class RecordCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The recording: .sigmf-meta or .sigmf; .wav, raw and - (a pipe) cannot mark gaps.")
    private Path output = Path.of("-");

    @Mixin
    private RadioOptions radioOptions;

    @Mixin
    private BandOptions bandOptions = new BandOptions();

    @Mixin
    private PhyOption phy = new PhyOption();

    @Option(names = "--channels", paramLabel = "LIST", description = "O-QPSK: tune so that these channels fit.")
    private ChannelList channels = ChannelList.NONE;

    @Mixin
    private ReceivingOptions receiving = new ReceivingOptions();

    @Mixin
    private SummaryOption summary = new SummaryOption();

    public RecordCommand(Terminal terminal) {
        this.terminal = terminal;
        radioOptions = new RadioOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        FileGuard guard = new FileGuard().writesRecording("-o", output);
        summary.declareFiles(guard);
        terminal.refuseBinaryOnScreen(output, "pipe it into another program");
        Band band =
                switch (phy.get()) {
                    case AUTBUS -> AutbusStream.band(bandOptions.rateHz(), bandOptions.centerHz());
                    case OQPSK -> WpanBand.of(channels.numbers(), bandOptions.rateHz(), bandOptions.centerHz());
                };
        try (Radio radio = radioOptions.open()) {
            RadioSource source = receiving.tune(radio, radioOptions, band);
            requireFittingName(source.info().format());
            terminal.interrupt().awaitCommand();
            radioOptions.announce("recording", radio, band.rateHz(), source.info());
            Provenance provenance = new Provenance(
                    Optional.of(Instant.now()), "", radio.abilities().hardware());
            try (RecordingWriter writer = RecordingWriter.create(output, source.info(), provenance)) {
                record(new Recorder(source, writer), source.info());
            }
            ReceivingOptions.noteEstimate(terminal, source);
        }
        return ExitStatus.DONE;
    }

    private void requireFittingName(SampleFormat format) {
        if (!RecordingWriter.formatOf(output).orElse(format).equals(format)) {
            throw new InputException("the radio gives " + format + ", which the name " + output
                    + " contradicts; end the name in .sigmf-meta");
        }
    }

    private void record(Recorder recorder, StreamInfo info) throws IOException {
        terminal.interrupt().onRequest(recorder::stop);
        try (var _ = ProgressBar.start(
                terminal, () -> receiving.progress(recorder.samples() / info.rateHz()), () -> amount(recorder, info))) {
            recorder.run();
        } finally {
            report(recorder, info);
        }
    }

    private void report(Recorder recorder, StreamInfo info) throws IOException {
        terminal.note(output + ": " + amount(recorder, info) + " of " + info.format() + "; "
                + Words.count(recorder.overruns(), "overrun")
                + (recorder.overruns() == 0 ? "" : " lost " + Words.count(recorder.lostSamples(), "sample")));
        summary.write(
                terminal,
                JsonNodeFactory.instance
                        .objectNode()
                        .put("samples", recorder.samples())
                        .put("overruns", recorder.overruns())
                        .put("lost_samples", recorder.lostSamples())
                        .toString());
    }

    private static String amount(Recorder recorder, StreamInfo info) {
        long samples = recorder.samples();
        return Quantities.formatSeconds(samples / info.rateHz()) + ", "
                + Quantities.formatBytes((double) samples * info.format().bytesPerSample());
    }
}
