package org.fieldwave.runtime.autbus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.runtime.receive.Column;
import org.fieldwave.runtime.receive.JsonValues;
import org.jspecify.annotations.Nullable;

/** Where a code block lay, or a DLPDU began, in the forms that outputs ask for. */
final class PlaceForms {
    private static final List<Column> COLUMNS = List.of(
            Column.number("frame", 6),
            Column.number("symbol", 6),
            Column.text("band", 5),
            Column.text("mode", 4),
            Column.number("SNR dB", 6));

    private PlaceForms() {}

    static List<Column> columnsThen(Column... more) {
        return Stream.concat(COLUMNS.stream(), Stream.of(more)).toList();
    }

    /** A row of the table, which starts with blanks if the place is not known. */
    static List<String> cellsThen(@Nullable BlockPlace place, String... more) {
        Stream<String> own = place == null
                ? COLUMNS.stream().map(_ -> "")
                : Stream.of(
                        Long.toString(place.frame()),
                        Integer.toString(place.symbol()),
                        place.band().toString(),
                        place.mode().name(),
                        JsonValues.decimal(place.snrDb(), 1));
        return Stream.concat(own, Stream.of(more)).toList();
    }

    static void writeJson(BlockPlace place, JsonGenerator json) throws IOException {
        json.writeNumberField("frame", place.frame());
        json.writeNumberField("symbol", place.symbol());
        json.writeStringField("band", place.band().toString());
        json.writeStringField("mode", place.mode().name());
        JsonValues.writeDecimal(json, "snr_db", place.snrDb(), 1);
    }

    /** The half-side band; without extent if the place is not known. */
    static Annotation annotation(@Nullable BlockPlace place, double rateHz, String label, String comment) {
        if (place == null) {
            return new Annotation(0, 0, Double.NaN, Double.NaN, label, comment);
        }
        long samples = Math.round(place.mode().transmitMode().symbolNs() * rateHz / 1e9);
        return new Annotation(
                place.sample(), samples, place.band().lowHz(), place.band().highHz(), label, comment);
    }
}
