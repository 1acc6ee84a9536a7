package org.fieldwave.runtime.transmit;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.InputException;

/** One of the lines that {@code decode --json} prints. */
public final class JsonLine {
    private static final JsonFactory JSON = new JsonFactory();

    private JsonLine() {}

    public static boolean looksLikeJson(String line) {
        return line.startsWith("{") || line.startsWith("[");
    }

    /** The object's members that are not null, as text, by lower-case name. A refusal does not say which line it is. */
    public static Map<String, String> fieldsOf(String line) throws IOException {
        String mend = "; each line must be one whole JSON object, as 'decode --json' and 'jq -c' print them";
        Map<String, String> fields = new HashMap<>();
        try (JsonParser json = JSON.createParser(line)) {
            boolean isObject = json.nextToken() == JsonToken.START_OBJECT;
            while (isObject && json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName().strip().toLowerCase(Locale.ROOT);
                if (json.nextToken() != JsonToken.VALUE_NULL
                        && fields.put(key, json.getText().strip()) != null) {
                    throw new InputException("\"" + Failures.printable(key) + "\" is given twice; keep one");
                }
                json.skipChildren();
            }
            if (!isObject || json.nextToken() != null) {
                throw new InputException("this is not a single frame" + mend);
            }
        } catch (JsonProcessingException e) {
            throw new InputException("this is not valid JSON" + mend, e);
        }
        return fields;
    }
}
