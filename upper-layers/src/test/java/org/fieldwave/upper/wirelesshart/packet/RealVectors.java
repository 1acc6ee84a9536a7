package org.fieldwave.upper.wirelesshart.packet;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** Frames of real equipment with their fields, as another decoder read them. */
public final class RealVectors {
    private RealVectors() {}

    /** The entries of a list in vectors.json; skips the test where the file is absent. */
    public static List<JsonNode> of(String list) throws IOException {
        Path file = Path.of(System.getProperty("fieldwave.root"), "../shared/real/packets/vectors.json");
        assumeTrue(Files.exists(file), "the shared captures are absent");
        return new ObjectMapper()
                .readTree(file.toFile())
                .get(list)
                .valueStream()
                .toList();
    }

    public static byte[] octets(JsonNode node, String field) {
        return HexFormat.of().parseHex(node.get(field).asText());
    }

    static long hex(JsonNode node, String field) {
        return HexFormat.fromHexDigitsToLong(node.get(field).asText());
    }
}
