package org.fieldwave.cli.radio;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.cli.options.BandOptions;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.terminal.Words;
import org.fieldwave.cli.transmit.TransmissionOptions;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.runtime.transmit.Transmission;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSink;
import org.fieldwave.sdr.TransmitReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code fieldwave transmit}. Every frame is checked before the radio is opened. */
@Command(
        name = "transmit",
        description = "Send frames with a radio.",
        footer = {
            "",
            "It needs --gain: start low, and transmit only where you may. Example:",
            "  fieldwave transmit frames.txt --device driver=hackrf --channels 15 --gain 10"
        })
public final class TransmitCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private RadioOptions radioOptions;

    @Mixin
    private BandOptions bandOptions = new BandOptions();

    @Mixin
    private TransmissionOptions transmissionOptions;

    public TransmitCommand(Terminal terminal) {
        this.terminal = terminal;
        radioOptions = new RadioOptions(terminal);
        transmissionOptions = new TransmissionOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        radioOptions.requireGain();
        try (Transmission planned = plan(bandOptions.rateHz(), bandOptions.centerHz());
                Radio radio = radioOptions.open()) {
            StreamInfo asked = planned.info();
            RadioSink sink = radio.transmit(
                    radioOptions.tuning(asked.rateHz(), asked.centerHz().orElseThrow()));
            StreamInfo actual = sink.info();
            if (actual.rateHz() == asked.rateHz() && actual.centerHz().equals(asked.centerHz())) {
                return send(planned, radio, asked.rateHz(), sink);
            }
            try (Transmission adjusted = planAgain(actual)) {
                return send(adjusted, radio, asked.rateHz(), sink);
            }
        }
    }

    private Transmission plan(OptionalDouble rateHz, OptionalDouble centerHz) throws IOException {
        return transmissionOptions.open(new Overrides(Optional.of(SampleFormat.CI16), rateHz, centerHz));
    }

    private Transmission planAgain(StreamInfo actual) throws IOException {
        if (!Files.isRegularFile(transmissionOptions.frames())) {
            throw new InputException("the radio rounds to --rate "
                    + BigDecimal.valueOf(actual.rateHz()).toPlainString()
                    + " --center "
                    + BigDecimal.valueOf(actual.centerHz().orElseThrow()).toPlainString()
                    + ", and a pipe cannot be read twice; give those, or put the frames in a file");
        }
        return plan(OptionalDouble.of(actual.rateHz()), actual.centerHz());
    }

    private int send(Transmission transmission, Radio radio, double askedRateHz, RadioSink sink) throws IOException {
        transmission.notes().forEach(terminal::note);
        radioOptions.announce("transmitting", radio, askedRateHz, sink.info());
        terminal.interrupt().onRequest(sink::abandon);
        transmission.writeTo(sink, terminal.interrupt()::isRequested);
        // Only a whole signal is flushed. After a failure, closing the radio drops the rest.
        sink.close();
        if (terminal.interrupt().isRequested()) {
            terminal.error("interrupted; the transmitter is off");
            return ExitStatus.INTERRUPTED;
        }
        TransmitReport report = sink.report();
        if (report.late() > 0) {
            throw new IOException("the burst reached the radio late and was not sent; try again on a quieter computer");
        }
        if (report.underflows() + report.failed() > 0) {
            terminal.warn(Words.count(report.underflows(), "underflow") + " and "
                    + Words.count(report.failed(), "lost packet") + " may have broken frames; try a lower --rate");
        }
        terminal.note("sent "
                + Quantities.formatSeconds(
                        transmission.sampleCount() / sink.info().rateHz()) + " of signal");
        return ExitStatus.DONE;
    }
}
