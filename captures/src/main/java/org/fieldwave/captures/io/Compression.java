package org.fieldwave.captures.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The compressions that are undone on the fly. */
public enum Compression {
    GZIP(".gz", "1f8b08"),
    XZ(".xz", "fd377a585a00"),
    BZIP2(".bz2", "425a68");

    /** How many bytes {@link #of} needs. */
    public static final int MAGIC_BYTES = 6;

    /** Enough for {@code xz -9}. */
    private static final int XZ_MEMORY_LIMIT_KIB = 256 * 1024;

    private final String suffix;
    private final String magicHex;

    Compression(String suffix, String magicHex) {
        this.suffix = suffix;
        this.magicHex = magicHex;
    }

    /** The compression whose magic number these bytes start with. */
    public static Optional<Compression> of(byte[] start) {
        String hex = HexFormat.of().formatHex(start);
        return Arrays.stream(values())
                .filter(kind -> hex.startsWith(kind.magicHex))
                .findFirst();
    }

    /** The name of the file before it was compressed. */
    public static String withoutSuffix(String name) {
        for (Compression kind : values()) {
            if (name.toLowerCase(Locale.ROOT).endsWith(kind.suffix)) {
                return name.substring(0, name.length() - kind.suffix.length());
            }
        }
        return name;
    }

    /** The bytes that the compressed ones stand for. */
    public ByteSource undo(ByteSource compressed) throws IOException {
        ByteStream first = open(compressed);
        if (!compressed.rereadable()) {
            return ByteSource.ofPipe(first);
        }
        first.close();
        return ByteSource.sequential(first.name(), () -> open(compressed));
    }

    private ByteStream open(ByteSource compressed) throws IOException {
        ByteStream in = compressed.openAt(0);
        try {
            InputStream plain =
                    switch (this) {
                        case GZIP -> new GZIPInputStream(in, ByteStream.LOOK_AHEAD_BYTES);
                        case XZ -> new XZInputStream(in, XZ_MEMORY_LIMIT_KIB);
                        case BZIP2 -> new BZip2CompressorInputStream(in, true);
                    };
            return ByteStream.of(in.name(), plain);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }
}
