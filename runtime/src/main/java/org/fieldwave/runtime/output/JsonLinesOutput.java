package org.fieldwave.runtime.output;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Optional;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;

/** One JSON object a line. Only whole lines are written, and the stream is left open. */
public final class JsonLinesOutput implements ReceptionSink {
    private static final int FLUSH_BYTES = 1 << 16;

    private final OutputStream out;
    private final String phy;
    private final ByteArrayOutputStream lines = new ByteArrayOutputStream();
    private final JsonGenerator json;

    public JsonLinesOutput(OutputStream out, String phy) throws IOException {
        this.out = out;
        this.phy = phy;
        json = new JsonFactoryBuilder()
                .rootValueSeparator("")
                .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                // Text from the air must not steer a terminal, which some characters above ASCII can.
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .build()
                .createGenerator(lines);
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        json.writeStartObject();
        json.writeStringField("phy", phy);
        json.writeStringField("file", origin.name());
        if (origin.hasSamples()) {
            json.writeNumberField("sample", reception.startSample());
        } else {
            json.writeNullField("sample");
        }
        json.writeNumberField("time", BigDecimal.valueOf(origin.timeNs(reception), 9));
        Optional<Instant> date = origin.date(reception);
        if (date.isPresent()) {
            json.writeStringField("utc", date.get().toString());
        }
        reception.writeJson(json);
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
        if (lines.size() >= FLUSH_BYTES) {
            flush();
        }
    }

    @Override
    public void flush() throws IOException {
        try {
            lines.writeTo(out);
        } finally {
            lines.reset();
        }
        out.flush();
    }

    @Override
    public void close() throws IOException {
        flush();
    }
}
