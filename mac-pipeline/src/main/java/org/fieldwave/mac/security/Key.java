package org.fieldwave.mac.security;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;

/** An AES-128 key. It never prints itself: its octets are had only by asking to {@link #reveal} them. */
public final class Key {
    public static final int OCTETS = 16;

    private static final Pattern SEPARATORS = Pattern.compile("^\\s*0[xX]|[\\s:-]");

    private final byte[] octets;

    private Key(byte[] octets) {
        this.octets = octets;
    }

    public static Key of(byte[] octets) {
        if (octets.length != OCTETS) {
            throw new IllegalArgumentException("a key has " + OCTETS + " octets, not " + octets.length);
        }
        return new Key(octets.clone());
    }

    /**
     * Reads 32 hex digits, which may be set apart by spaces, colons or hyphens.
     *
     * @throws InputException without quoting the text, which may be most of a key
     */
    public static Key parse(String text) {
        String digits = SEPARATORS.matcher(text).replaceAll("");
        if (!digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw new InputException("a key is 32 hex digits, and this one has characters other than 0-9 and a-f");
        }
        if (digits.length() != 2 * OCTETS) {
            throw new InputException("a key is 32 hex digits, and this one has " + digits.length());
        }
        return new Key(HexFormat.of().parseHex(digits));
    }

    /** Pass a {@link java.security.SecureRandom} for any key that will go on the air. */
    public static Key random(RandomGenerator random) {
        byte[] octets = new byte[OCTETS];
        random.nextBytes(octets);
        return new Key(octets);
    }

    public byte[] reveal() {
        return octets.clone();
    }

    public String revealHex() {
        return HexFormat.of().formatHex(octets);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key && MessageDigest.isEqual(octets, key.octets);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(octets);
    }

    @Override
    public String toString() {
        return "(hidden)";
    }
}
