package org.fieldwave.upper.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.fieldwave.dsp.InputException;

/**
 * A file for each record, in a folder that only its owner can read and one process can use. A record is written beside
 * its place, flushed and renamed, so a kill leaves the old one or the new one.
 *
 * <pre>"FWST" | version (1) | record | CRC-32 of all before (4)</pre>
 */
public final class FolderStore implements StateStore, Closeable {
    private static final int MAGIC = 0x46575354;
    private static final byte VERSION = 1;
    private static final int HEADER_OCTETS = 5;
    private static final int MAX_OCTETS = 1 << 24;
    private static final String SUFFIX = ".state";

    private final Path folder;
    private final FileChannel lock;
    private final boolean posix;

    /** Makes the folder if it is not there. */
    public FolderStore(Path folder) throws IOException {
        this.folder = folder;
        posix = folder.getFileSystem().supportedFileAttributeViews().contains("posix");
        try {
            Files.createDirectories(folder);
            if (posix) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new InputException("cannot keep state in " + folder + "; name a folder that you may write to", e);
        }
        if (!tryLock()) {
            lock.close();
            throw new InputException(folder + " is in use by another run; stop that one, or name another folder");
        }
    }

    @Override
    public Optional<byte[]> read(String name) {
        Path file = folder.resolve(name + SUFFIX);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Optional.of(unwrap(file, in.readNBytes(MAX_OCTETS)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(String name, byte[] record) {
        ByteBuffer octets = ByteBuffer.allocate(HEADER_OCTETS + record.length + Integer.BYTES);
        octets.putInt(MAGIC).put(VERSION).put(record);
        octets.putInt(crc(octets.array(), octets.position()));
        Path draft = folder.resolve("draft");
        try {
            Files.write(draft, octets.array());
            flush(draft, StandardOpenOption.WRITE);
            Files.move(draft, folder.resolve(name + SUFFIX), StandardCopyOption.ATOMIC_MOVE);
            if (posix) {
                flush(folder, StandardOpenOption.READ);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    new IOException("cannot save state in " + folder + ": " + e.getMessage(), e));
        }
    }

    @Override
    public List<String> names(String prefix) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.startsWith(prefix) && name.endsWith(SUFFIX))
                    .map(name -> name.substring(0, name.length() - SUFFIX.length()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private static void flush(Path path, StandardOpenOption access) throws IOException {
        try (FileChannel channel = FileChannel.open(path, access)) {
            channel.force(true);
        }
    }

    private static byte[] unwrap(Path file, byte[] stored) {
        ByteBuffer octets = ByteBuffer.wrap(stored);
        int end = stored.length - Integer.BYTES;
        if (end < HEADER_OCTETS || octets.getInt(0) != MAGIC || octets.getInt(end) != crc(stored, end)) {
            throw new InputException(file + " is damaged; remove its folder and change the join key to start afresh");
        }
        if (octets.get(Integer.BYTES) != VERSION) {
            throw new InputException(file + " was written by a later release; use that one");
        }
        return Arrays.copyOfRange(stored, HEADER_OCTETS, end);
    }

    private static int crc(byte[] octets, int length) {
        CRC32 crc = new CRC32();
        crc.update(octets, 0, length);
        return (int) crc.getValue();
    }
}
