package org.fieldwave.runtime.receive;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Map;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;

/** Measurements and dissected fields, as JSON and the table show them. */
public final class JsonValues {
    private JsonValues() {}

    /** The value with so many decimals, in any locale; empty if it was not measured. */
    public static String decimal(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals)
                        .toPlainString()
                : "";
    }

    /** Writes a number with so many decimals, or null if it was not measured. */
    public static void writeDecimal(JsonGenerator json, String name, double value, int decimals) throws IOException {
        json.writeFieldName(name);
        if (Double.isFinite(value)) {
            json.writeNumber(decimal(value, decimals));
        } else {
            json.writeNull();
        }
    }

    /** Writes the fields into the object that is open. */
    public static void writeMembers(JsonGenerator json, Fields fields) throws IOException {
        for (Map.Entry<String, Value> field : fields.asMap().entrySet()) {
            json.writeFieldName(field.getKey());
            write(json, field.getValue());
        }
    }

    private static void write(JsonGenerator json, Value value) throws IOException {
        switch (value) {
            case Value.Whole(long number) -> json.writeNumber(number);
            case Value.Real(double number) when Double.isFinite(number) -> json.writeNumber(number);
            case Value.Real _ -> json.writeNull();
            case Value.Flag(boolean flag) -> json.writeBoolean(flag);
            case Value.Text(String text) -> json.writeString(text);
            case Value.Items items -> {
                json.writeStartArray();
                for (Value item : items.values()) {
                    write(json, item);
                }
                json.writeEndArray();
            }
            case Fields fields -> {
                json.writeStartObject();
                writeMembers(json, fields);
                json.writeEndObject();
            }
        }
    }
}
