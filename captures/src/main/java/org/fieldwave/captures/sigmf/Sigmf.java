package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.io.TextFile;

/** The names of SigMF 1.2's files and fields, and the JSON dialect that they are read in. */
public final class Sigmf {
    public static final String META_EXTENSION = "sigmf-meta";
    public static final String DATA_EXTENSION = "sigmf-data";
    public static final String ARCHIVE_EXTENSION = "sigmf";

    static final String GLOBAL = "global";
    static final String CAPTURES = "captures";
    static final String ANNOTATIONS = "annotations";

    static final String DATATYPE = "core:datatype";
    static final String SAMPLE_RATE = "core:sample_rate";
    static final String NUM_CHANNELS = "core:num_channels";
    static final String OFFSET = "core:offset";
    static final String DATASET = "core:dataset";
    static final String TRAILING_BYTES = "core:trailing_bytes";
    static final String METADATA_ONLY = "core:metadata_only";
    static final String EXTENSIONS = "core:extensions";
    static final String RECORDER = "core:recorder";
    static final String SAMPLE_START = "core:sample_start";
    static final String HEADER_BYTES = "core:header_bytes";
    static final String GLOBAL_INDEX = "core:global_index";
    static final String FREQUENCY = "core:frequency";
    static final String DATETIME = "core:datetime";
    static final String GENERATOR = "core:generator";

    /** Our extension: samples are missing before a capture, but the radio did not say how many. */
    static final String FOLLOWS_GAP = "fieldwave:follows_gap";

    /** Lenient where published files are, and exact with numbers, so that a user's metadata is written back as it was. */
    static final JsonMapper JSON = JsonMapper.builder()
            .enable(
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private static final int MAX_NESTING = 100;

    static {
        JSON.getFactory()
                .setStreamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_NESTING)
                        .build());
    }

    private Sigmf() {}

    /** Whether the name is that of either file of a pair. */
    public static boolean namesPair(Path path) {
        String extension = FilePaths.extensionOf(FilePaths.nameOf(path));
        return extension.equals(META_EXTENSION) || extension.equals(DATA_EXTENSION);
    }

    /** The metadata file that goes with a file of any extension. */
    public static Path metaOf(Path path) {
        return path.resolveSibling(withExtension(FilePaths.nameOf(path), META_EXTENSION));
    }

    public static Path dataOf(Path path) {
        return path.resolveSibling(withExtension(FilePaths.nameOf(path), DATA_EXTENSION));
    }

    /** The partner of {@code X.SIGMF-DATA} is {@code X.SIGMF-META}. */
    static String withExtension(String name, String extension) {
        if (FilePaths.extensionOf(name).equals(extension)) {
            return name;
        }
        boolean upperCase = name.endsWith(".SIGMF-META") || name.endsWith(".SIGMF-DATA");
        return FilePaths.withoutExtension(name) + "." + (upperCase ? extension.toUpperCase(Locale.ROOT) : extension);
    }

    /** The name of the top-level field at the parser; SigMF's own three are known in any letter case. */
    static String sectionAt(JsonParser json) throws IOException {
        String name = json.currentName().strip().toLowerCase(Locale.ROOT);
        return Set.of(GLOBAL, CAPTURES, ANNOTATIONS).contains(name) ? name : json.currentName();
    }

    static JsonNode valueAt(JsonParser json) throws IOException {
        try {
            return JSON.readTree(json);
        } catch (NumberFormatException e) {
            throw new JsonParseException(json, "a number out of all range", e);
        }
    }

    static JsonParser parse(Region metadata) throws IOException {
        return JSON.createParser(TextFile.characters(metadata.open()));
    }
}
