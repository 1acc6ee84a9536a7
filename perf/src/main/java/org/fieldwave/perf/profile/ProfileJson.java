package org.fieldwave.perf.profile;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.file.Path;
import org.fieldwave.captures.io.TextFile;
import org.fieldwave.dsp.InputException;

/** A profile as it is printed, saved and read back for comparison. */
public final class ProfileJson {
    private static final int MAX_BYTES = 1 << 20;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    private ProfileJson() {}

    public static String write(Profile profile) throws JsonProcessingException {
        return JSON.writeValueAsString(profile);
    }

    public static Profile read(Path file) {
        String refusal = file + " is not a saved profile; make one with 'fieldwave profile --save FILE'";
        try {
            JsonNode saved = JSON.readTree(TextFile.read(file, MAX_BYTES));
            if (!saved.path("version").isInt()) {
                throw new InputException(refusal);
            }
            if (saved.path("version").asInt() > Profile.VERSION) {
                throw new InputException(file + " was saved by a newer Fieldwave; update this one");
            }
            return JSON.treeToValue(saved, Profile.class);
        } catch (JsonProcessingException e) {
            throw new InputException(refusal, e);
        }
    }
}
