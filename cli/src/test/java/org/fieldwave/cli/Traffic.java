package org.fieldwave.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;

/** Made-up 802.15.4 traffic for the tests of commands. */
public final class Traffic {
    private Traffic() {}

    /** Data frames of many lengths, in hex with their FCS. */
    public static List<String> psdus(int count) {
        Random random = new Random(count);
        List<String> psdus = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            byte[] payload = new byte[n == 1 ? 116 : random.nextInt(50)];
            random.nextBytes(payload);
            psdus.add(withFcs(String.format("4188%02x3412ffff0100", n & 0xFF)
                    + HexFormat.of().formatHex(payload)));
        }
        return psdus;
    }

    public static String withFcs(String hex) {
        byte[] octets = HexFormat.of().parseHex(hex);
        int fcs = Crc16.of(new UnsafeBuffer(octets), 0, octets.length);
        return hex + String.format("%02x%02x", fcs & 0xFF, fcs >> 8);
    }

    public static String jsonLine(String psdu, int channel, double seconds) {
        return String.format(
                Locale.ROOT, "{\"psdu\": \"%s\", \"channel\": %d, \"time\": %.6f}", psdu, channel, seconds);
    }

    /** Encodes lines into the named recording. */
    public static Path record(Path recording, List<String> lines, Object... flags) throws IOException {
        Path list = Files.write(recording.resolveSibling(recording.getFileName() + ".txt"), lines);
        Cli.run("encode", list, "-o", recording, List.of(flags)).succeeded();
        return recording;
    }

    /** One field of each frame, as text. */
    public static List<String> column(List<JsonNode> frames, String field) {
        return frames.stream().map(frame -> frame.required(field).asText()).toList();
    }

    /** The PSDUs that decode finds with these arguments. */
    public static List<String> decoded(Object... args) {
        return column(Cli.run("decode", "--json", List.of(args)).succeeded().json(), "psdu");
    }
}
