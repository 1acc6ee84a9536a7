package org.fieldwave.captures.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.fieldwave.dsp.InputException;

/** Lists the files in a tar or zip archive, which are then read in place. Nothing is ever unpacked to disk. */
public final class Archive {
    /** How many bytes {@link #isTar} needs. */
    public static final int TAR_RECORD_BYTES = TarConstants.DEFAULT_RCDSIZE;

    private static final int MAX_MEMBERS = 200_000;

    /** A file in an archive, named with its folders. */
    public record Member(String name, Region content) {}

    private Archive() {}

    public static boolean isTar(byte[] start) {
        return new String(start, ISO_8859_1).startsWith("ustar", TarConstants.MAGIC_OFFSET);
    }

    public static boolean isZip(byte[] start) {
        return new String(start, ISO_8859_1).startsWith("PK\3\4");
    }

    /** The files of a tar archive. If it is cut off, the last one is as long as what is left of it. */
    public static List<Member> listTar(String name, ByteSource source, Consumer<String> warnings) throws IOException {
        if (!source.rereadable()) {
            throw new InputException(name + " is an archive, which cannot be read from a pipe; save it to a file");
        }
        List<Member> members = new ArrayList<>();
        try (ByteStream in = source.openAt(0)) {
            while (in.peek(TAR_RECORD_BYTES).length == TAR_RECORD_BYTES) {
                // A reader for each header lets us seek past the content, which the library would read through.
                TarArchiveEntry entry = new TarArchiveInputStream(in, UTF_8.name()).getNextEntry();
                if (entry == null) {
                    break;
                }
                Region content = new Region(source, in.position(), in.skip(entry.getSize()));
                if (entry.isSparse()) {
                    throw new InputException(name + " holds sparse files; unpack it with tar first");
                } else if (entry.isFile() && !entry.isLink() && !entry.isSymbolicLink()) {
                    add(name, members, new Member(entry.getName(), content));
                }
                if (content.length() < entry.getSize()) {
                    warnings.accept(name + " is cut off inside " + Failures.printable(entry.getName()));
                }
                in.skip(Math.floorMod(-entry.getSize(), TAR_RECORD_BYTES));
            }
        }
        return members;
    }

    public static List<Member> listZip(Path file) throws IOException {
        List<Member> members = new ArrayList<>();
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                ByteSource source = ByteSource.sequential(file.toString(), () -> openZipMember(file, entry));
                add(file.toString(), members, new Member(entry.getName(), new Region(source, 0, entry.getSize())));
            }
        }
        return members;
    }

    private static ByteStream openZipMember(Path file, ZipEntry entry) throws IOException {
        ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1);
        return ByteStream.of(file.toString(), new FilterInputStream(zip.getInputStream(entry)) {
            @Override
            public void close() throws IOException {
                zip.close();
            }
        });
    }

    private static void add(String name, List<Member> members, Member member) {
        if (members.size() == MAX_MEMBERS) {
            throw new InputException(name + " holds more than " + MAX_MEMBERS + " files; unpack it first");
        }
        members.add(member);
    }
}
