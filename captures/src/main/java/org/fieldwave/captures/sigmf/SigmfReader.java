package org.fieldwave.captures.sigmf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.captures.io.Archive;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.InputException;

/** Finds the samples that go with SigMF metadata, in a folder or in an archive. */
public final class SigmfReader {
    /** A recording and its two files. */
    public record Pair(Dataset dataset, Path meta, Path data) {}

    private SigmfReader() {}

    /** The metadata that a path stands for: as either file of a pair, as its base name, or as the dataset it names. */
    public static Optional<Path> findMeta(Path path) {
        Path meta = Sigmf.metaOf(path);
        if (Sigmf.namesPair(path)) {
            return Optional.of(meta).filter(file -> file.equals(path) || Files.exists(file));
        }
        if (!Files.exists(path)) {
            // A shell completes the two names as far as "x.sigmf-".
            String base = FilePaths.nameOf(path).replaceFirst("\\.sigmf-?$|\\.$", "");
            return Optional.of(path.resolveSibling(base + "." + Sigmf.META_EXTENSION))
                    .filter(Files::exists);
        }
        return Optional.of(meta).filter(file -> describes(file, path));
    }

    public static Pair readPair(String name, Path meta, Overrides user, Consumer<String> warnings) throws IOException {
        Metadata metadata = Metadata.read(meta.toString(), Region.of(meta));
        Path data = dataOf(meta, metadata);
        if (!Files.exists(data) && metadata.global().isTrue(Sigmf.METADATA_ONLY)) {
            throw new InputException(meta + " is metadata only (" + Sigmf.METADATA_ONLY + "): it has no samples");
        }
        metadata.requireUnderstood(user);
        if (!Files.exists(data)) {
            throw new InputException(meta + " has no samples: " + data + " is missing; put it beside the metadata");
        }
        return new Pair(metadata.describe(name, Region.of(data), user, warnings), meta, data);
    }

    /** Every recording among the members, in the archive's order. */
    public static List<Dataset> readArchive(
            String name, List<Archive.Member> members, Overrides user, Consumer<String> warnings) throws IOException {
        Map<String, Region> files = new LinkedHashMap<>();
        members.forEach(member -> files.put(member.name(), member.content()));
        // macOS adds a "._" twin of each file, which holds its attributes.
        List<Archive.Member> metas = members.stream()
                .filter(member -> member.content().equals(files.get(member.name())))
                .filter(member -> FilePaths.extensionOf(member.name()).equals(Sigmf.META_EXTENSION))
                .filter(member ->
                        !member.name().startsWith("._", folderOf(member).length()))
                .toList();
        List<Dataset> datasets = new ArrayList<>();
        for (Archive.Member meta : metas) {
            String metaName = name + "#" + Failures.printable(meta.name());
            Metadata metadata = Metadata.read(metaName, meta.content());
            String dataName = metadata.datasetName()
                    .map(dataset -> folderOf(meta) + dataset)
                    .orElse(Sigmf.withExtension(meta.name(), Sigmf.DATA_EXTENSION));
            Region data = files.get(dataName);
            if (data == null) {
                warnings.accept(metaName + " has no samples in the archive, and is passed over");
                continue;
            }
            metadata.requireUnderstood(user);
            String recordingName = metas.size() == 1 ? name : FilePaths.withoutExtension(metaName);
            datasets.add(metadata.describe(recordingName, data, user, warnings));
        }
        if (datasets.isEmpty()) {
            throw new InputException(name + " holds no whole SigMF recording (a .sigmf-meta file with its samples);"
                    + " unpack it and name the samples' file, with --format and --rate");
        }
        return datasets;
    }

    /** Metadata that only carries our annotations repeats the flags of an earlier run, which may no longer hold. */
    private static boolean describes(Path meta, Path data) {
        if (!Files.isRegularFile(meta)) {
            return false;
        }
        try {
            Metadata metadata = Metadata.read(meta.toString(), Region.of(meta));
            return FilePaths.isSameFile(dataOf(meta, metadata), data)
                    && !metadata.global().text(Sigmf.RECORDER).equals(Optional.of(Sidecar.GENERATOR));
        } catch (IOException | InputException _) {
            return false;
        }
    }

    /** Renaming a pair often leaves a stale {@code core:dataset} behind, so the usual name is the second choice. */
    static Path dataOf(Path meta, Metadata metadata) {
        Path usual = Sigmf.dataOf(meta);
        try {
            Path named = metadata.datasetName().map(meta::resolveSibling).orElse(usual);
            return Files.exists(named) || !Files.exists(usual) ? named : usual;
        } catch (InvalidPathException _) {
            throw metadata.global().wrong(Sigmf.DATASET, "a name that this system can spell");
        }
    }

    private static String folderOf(Archive.Member member) {
        return member.name().substring(0, member.name().lastIndexOf('/') + 1);
    }
}
