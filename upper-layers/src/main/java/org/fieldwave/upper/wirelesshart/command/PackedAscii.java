package org.fieldwave.upper.wirelesshart.command;

import java.util.Locale;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/** HART's six-bit text: the characters from space to underscore, four in three octets, padded with spaces. */
public final class PackedAscii {
    private static final int MASK = 0x3F;

    private PackedAscii() {}

    /** Text as it will read after a trip: in capitals, cut to length, other characters as question marks. */
    public static String normalised(String text, int characters) {
        String packable = text.toUpperCase(Locale.ROOT).replaceAll("[^ -_]", "?");
        return packable.substring(0, Math.min(characters, packable.length())).stripTrailing();
    }

    static String read(OctetReader in, int characters) {
        StringBuilder text = new StringBuilder();
        while (text.length() < characters) {
            int four = (int) in.bigEndian(3);
            for (int shift = 18; shift >= 0; shift -= 6) {
                int code = four >> shift & MASK;
                text.append((char) (code < ' ' ? code + '@' : code));
            }
        }
        return text.toString().stripTrailing();
    }

    static void write(String text, int characters, OctetWriter out) {
        String padded = normalised(text, characters) + " ".repeat(characters);
        for (int first = 0; first < characters; first += 4) {
            int four = 0;
            for (int n = first; n < first + 4; n++) {
                four = four << 6 | (padded.charAt(n) & MASK);
            }
            out.bigEndian(3, four);
        }
    }
}
