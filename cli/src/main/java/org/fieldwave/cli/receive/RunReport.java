package org.fieldwave.cli.receive;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.cli.terminal.Words;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.runtime.receive.ReceiveRun;
import org.fieldwave.runtime.receive.Tally;

/** What a person is told about a run, while it lasts and at its end. */
final class RunReport {
    /** On less signal than this, the speed says more about starting Java than about decoding. */
    private static final double MIN_SECONDS_FOR_SPEED = 1;

    private RunReport() {}

    static String status(Decoder decoder, Tally tally) {
        return Words.count(tally.good(), decoder.noun()) + " in " + amountRead(tally);
    }

    static List<String> closingLines(Decoder decoder, ReceiveRun run, boolean badShown) {
        Tally tally = run.tally();
        StringBuilder line = new StringBuilder(status(decoder, tally));
        if (tally.bad() > 0) {
            line.append(", and ").append(tally.bad()).append(badShown ? " bad" : " bad (--bad shows them)");
        }
        if (tally.overruns() > 0) {
            line.append("; ").append(Words.count(tally.overruns(), "overrun"));
            line.append(" lost ").append(Words.count(tally.lostSamples(), "sample"));
        }
        line.append("; took ").append(Quantities.formatSeconds(tally.elapsedSeconds()));
        if (!run.isLive() && tally.signalSeconds() >= MIN_SECONDS_FOR_SPEED) {
            line.append(", ").append(JsonValues.decimal(tally.signalSeconds() / tally.elapsedSeconds(), 1));
            line.append(" times real time");
        }
        List<String> lines = new ArrayList<>(decoder.closingNotes());
        lines.add(line.toString());
        lines.addAll(run.advice());
        return lines;
    }

    private static String amountRead(Tally tally) {
        String signal = Quantities.formatSeconds(tally.signalSeconds()) + " of signal";
        String packets = Words.count(tally.packets(), "packet");
        return tally.packets() == 0 ? signal : tally.samples() == 0 ? packets : signal + " and " + packets;
    }
}
