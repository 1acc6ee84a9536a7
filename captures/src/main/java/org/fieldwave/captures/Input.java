package org.fieldwave.captures;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.captures.csv.CsvReader;
import org.fieldwave.captures.io.Archive;
import org.fieldwave.captures.io.ByteSource;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.Compression;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.packets.PacketReader;
import org.fieldwave.captures.sigmf.Sigmf;
import org.fieldwave.captures.sigmf.SigmfReader;
import org.fieldwave.captures.wav.WavReader;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Something the user named to be read: recordings, or packets. Opening it checks all that can be checked without the
 * samples. Only a pipe stays open in between, so any number of inputs can be opened before the first is read.
 */
public final class Input implements Closeable {
    private static final Path STANDARD_INPUT = Path.of("/dev/stdin");
    private static final Set<String> TEXT_EXTENSIONS = Set.of("csv", "tsv", "txt");
    private static final Set<String> CONTAINER_EXTENSIONS =
            Set.of("wav", "pcap", "pcapng", "sigmf", "zip", "tar", "coco");

    private final String name;
    private final Consumer<String> warnings;
    private final List<Path> files = new ArrayList<>();
    private final List<ByteSource> sources = new ArrayList<>();
    private final List<Recording> recordings = new ArrayList<>();
    private final String plainName;
    private final FileName fileName;
    private OptionalLong sizeBytes = OptionalLong.empty();
    private @Nullable ByteSource packets;

    private Input(Path path, Consumer<String> warnings) {
        this.warnings = warnings;
        name = path.toString();
        plainName = Compression.withoutSuffix(FilePaths.nameOf(path));
        fileName = FileName.parse(plainName);
    }

    /**
     * Opens a file, a named pipe, or standard input for {@code -}.
     *
     * @param warnings takes one line for each fault that is read around, now or while the samples are read
     * @throws InputException if it cannot be read, or its format or rate is not known
     */
    public static Input open(Path path, Overrides user, Consumer<String> warnings) {
        Input input = new Input(path, warnings);
        try {
            try {
                input.identify(path, user);
            } finally {
                input.rest(input.recordings.isEmpty() && input.packets == null);
            }
        } catch (IOException e) {
            throw Failures.unreadable(input.name, e);
        }
        return input;
    }

    /** As the user gave it. */
    public String name() {
        return name;
    }

    /** Every file that this input is read from. */
    public List<Path> files() {
        return List.copyOf(files);
    }

    /** Whether writing to the path would overwrite part of this input, by whatever name or link. */
    public boolean occupies(Path output) {
        return !ByteStream.isStandardStream(output)
                && Files.isRegularFile(output)
                && files.stream().anyMatch(file -> FilePaths.isSameFile(file, output));
    }

    /** The size of the samples' or packets' file, unless that is a pipe or compressed. */
    public OptionalLong sizeBytes() {
        return sizeBytes;
    }

    public boolean holdsPackets() {
        return packets != null;
    }

    /** A reader from the first packet on, which the caller closes. */
    public PacketReader packets() {
        if (packets == null) {
            throw new InputException(name + " holds samples, not packets");
        }
        try {
            return new PacketReader(packets.openAt(0), warnings);
        } catch (IOException e) {
            throw Failures.unreadable(name, e);
        }
    }

    /** One for each recording of an archive and each channel of a file; none if this input holds packets. */
    public List<Recording> recordings() {
        return List.copyOf(recordings);
    }

    /** Another thread may call this to end a read from a stalled pipe, which then sees the end of its input. */
    @Override
    public void close() throws IOException {
        for (ByteSource source : sources) {
            source.close();
        }
    }

    private void identify(Path path, Overrides user) throws IOException {
        boolean standard = ByteStream.isStandardStream(path);
        boolean describesItself = CONTAINER_EXTENSIONS.contains(extension()) && Files.exists(path);
        Optional<Path> meta = standard || describesItself ? Optional.empty() : SigmfReader.findMeta(path);
        if (meta.isPresent()) {
            SigmfReader.Pair pair = SigmfReader.readPair(name, meta.get(), user, warnings);
            files.addAll(List.of(pair.meta(), pair.data()));
            noteSize(pair.dataset().bytes());
            add(List.of(pair.dataset()), user);
            return;
        }
        files.add(standard ? STANDARD_INPUT : path);
        Region content = Region.of(path);
        sources.add(content.source());
        if (Sigmf.namesPair(path) && user.format().isEmpty()) {
            throw new InputException(
                    name + " has no " + Sigmf.metaOf(path) + " beside it; put it there, or give --format and --rate");
        }
        content = decompressed(content, path, user);
        noteSize(content);
        if (PacketReader.recognizes(content.peek(Integer.BYTES))) {
            packets = content.source();
        } else {
            readSamples(standard ? "standard input" : name, content, user);
        }
    }

    /** Samples can start like a compressed file by chance, so the magic number alone does not overrule a format. */
    private Region decompressed(Region content, Path path, Overrides user) throws IOException {
        Optional<Compression> compression = Compression.of(content.peek(Compression.MAGIC_BYTES));
        boolean named = !plainName.equals(FilePaths.nameOf(path)) || CONTAINER_EXTENSIONS.contains(extension());
        if (compression.isEmpty() || (!named && formatIsKnown(user))) {
            return content;
        }
        ByteSource plain = compression.get().undo(content.source());
        sources.add(plain);
        return Region.endless(plain);
    }

    private void readSamples(String shownName, Region content, Overrides user) throws IOException {
        byte[] start = content.peek(Archive.TAR_RECORD_BYTES);
        Optional<Path> file = content.source().file();
        if (WavReader.recognizes(start)) {
            add(List.of(WavReader.read(shownName, content, user, warnings)), user);
        } else if (Archive.isTar(start)) {
            readArchive(Archive.listTar(shownName, content.source(), warnings), user);
        } else if (Archive.isZip(start) && file.isPresent()) {
            readArchive(Archive.listZip(file.get()), user);
        } else if (TEXT_EXTENSIONS.contains(extension()) || (!formatIsKnown(user) && CsvReader.recognizes(start))) {
            readCsv(shownName, content, user);
        } else if (CONTAINER_EXTENSIONS.contains(extension()) && user.format().isEmpty()) {
            throw new InputException(shownName + " is empty, damaged or not a ." + extension()
                    + " file; if it holds raw samples, give --format and --rate");
        } else {
            add(List.of(Dataset.raw(shownName, content)), user);
        }
    }

    private void readArchive(List<Archive.Member> members, Overrides user) throws IOException {
        members.stream().map(member -> member.content().source()).distinct().forEach(sources::add);
        // URH's .coco is one raw file in a compressed tar archive.
        add(
                extension().equals("coco") && !members.isEmpty()
                        ? List.of(Dataset.raw(name, members.getFirst().content()))
                        : SigmfReader.readArchive(name, members, user, warnings),
                user);
    }

    /** Numbers in text have no stored format: the user's says only whether they are complex. */
    private void readCsv(String shownName, Region content, Overrides user) throws IOException {
        try (ByteStream text = content.source().openAt(0)) {
            Dataset dataset = CsvReader.read(shownName, text, user, warnings);
            add(List.of(dataset), new Overrides(Optional.empty(), user.rateHz(), user.centerHz()));
        }
    }

    private void add(List<Dataset> datasets, Overrides user) {
        List<Recording> found = new ArrayList<>();
        datasets.forEach(dataset -> sources.add(dataset.bytes().source()));
        datasets.forEach(dataset -> found.addAll(Recording.allOf(dataset, user, fileName, warnings)));
        recordings.addAll(found);
    }

    /** Lets go of the streams that can be opened again or, after a failure, of everything. */
    private void rest(boolean failed) throws IOException {
        if (failed) {
            close();
        }
        for (ByteSource source : sources) {
            source.rest();
        }
    }

    private void noteSize(Region content) {
        sizeBytes = content.isEndless() ? OptionalLong.empty() : OptionalLong.of(content.length());
    }

    private boolean formatIsKnown(Overrides user) {
        return user.orElse(fileName.says()).format().isPresent();
    }

    private String extension() {
        return FilePaths.extensionOf(plainName);
    }
}
