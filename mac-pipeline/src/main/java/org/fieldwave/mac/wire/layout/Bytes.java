package org.fieldwave.mac.wire.layout;

import java.util.Arrays;
import java.util.HexFormat;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.jspecify.annotations.Nullable;

/** An octet string that is a value. */
public final class Bytes {
    public static final Bytes NONE = new Bytes(new byte[0]);

    private final byte[] octets;

    private Bytes(byte[] octets) {
        this.octets = octets;
    }

    public static Bytes of(byte[] octets) {
        return new Bytes(octets.clone());
    }

    public static Bytes of(OctetWriter written) {
        return new Bytes(written.toByteArray());
    }

    public int length() {
        return octets.length;
    }

    public byte[] toArray() {
        return octets.clone();
    }

    public OctetReader reader() {
        return OctetReader.of(octets);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes bytes && Arrays.equals(octets, bytes.octets);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(octets);
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(octets);
    }
}
