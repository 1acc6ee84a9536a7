package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.fieldwave.upper.autbus.analyser.HeardDlpdu;

/** The side band of a symbol in which a code block lay, or a DLPDU began, in the forms that outputs ask for. */
record HalfBand(long frame, int symbol, SideBand band, WorkingMode mode, long sample, float snrDb) {
    private static final List<Column> COLUMNS = List.of(
            Column.number("frame", 6),
            Column.number("symbol", 6),
            Column.text("band", 5),
            Column.text("mode", 4),
            Column.number("SNR dB", 6));

    static HalfBand of(CodeBlock block) {
        return new HalfBand(block.frame(), block.symbol(), block.band(), block.mode(), block.sample(), block.snrDb());
    }

    static HalfBand of(HeardDlpdu heard) {
        return new HalfBand(heard.frame(), heard.symbol(), heard.band(), heard.mode(), heard.sample(), heard.snrDb());
    }

    static List<Column> columnsThen(Column... more) {
        return Stream.concat(COLUMNS.stream(), Stream.of(more)).toList();
    }

    /** A row for something whose place is not known. */
    static List<String> blanksThen(String... more) {
        return Stream.concat(COLUMNS.stream().map(_ -> ""), Stream.of(more)).toList();
    }

    List<String> cellsThen(String... more) {
        Stream<String> own = Stream.of(
                Long.toString(frame),
                Integer.toString(symbol),
                band.toString(),
                mode.name(),
                JsonValues.decimal(snrDb, 1));
        return Stream.concat(own, Stream.of(more)).toList();
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeNumberField("frame", frame);
        json.writeNumberField("symbol", symbol);
        json.writeStringField("band", band.toString());
        json.writeStringField("mode", mode.name());
        JsonValues.writeDecimal(json, "snr_db", snrDb, 1);
    }

    Annotation annotation(double rateHz, String label, String comment) {
        long samples = Math.round(mode.transmitMode().symbolNs() * rateHz / 1e9);
        return new Annotation(sample, samples, band.lowHz(), band.highHz(), label, comment);
    }
}
