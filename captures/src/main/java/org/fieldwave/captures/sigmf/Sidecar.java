package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.InputException;

/** All but the annotations of a metadata file for an existing recording: what to keep, and how to lead to the samples. */
final class Sidecar {
    /** Marks the annotations and descriptions that a later run may replace. */
    static final String GENERATOR = "Fieldwave decoder";

    private final Path target;
    private final Recording recording;
    private final Dataset dataset;
    private final Optional<Path> samples;
    private final boolean inPlace;

    Sidecar(Path target, Recording recording) throws IOException {
        this.target = target;
        this.recording = recording;
        dataset = recording.dataset();
        samples = dataset.bytes().source().file();
        inPlace = ownMetaOf(recording)
                .filter(own -> FilePaths.isSameFile(own, target))
                .isPresent();
        if (!FilePaths.extensionOf(FilePaths.nameOf(target)).equals(Sigmf.META_EXTENSION)) {
            throw new InputException("annotations go in a file whose name ends in .sigmf-meta, not in " + target);
        }
        if (samples.filter(file -> FilePaths.isSameFile(file, target)).isPresent()) {
            throw new InputException(target + " holds the samples; give the annotations another name");
        }
        if (!inPlace && belongsToOtherSamples()) {
            throw new InputException(target + " belongs to another recording; give the annotations another name");
        }
    }

    /** The metadata file of a pair. That of an archive's recording is not a file of its own. */
    static Optional<Path> ownMetaOf(Recording recording) {
        return recording
                .dataset()
                .metadata()
                .filter(metadata -> metadata.offset() == 0)
                .flatMap(metadata -> metadata.source().file());
    }

    /** The metadata to build on: what is already at the target, else the recording's own. */
    Optional<Region> base() throws IOException {
        return targetHasContent() ? Optional.of(Region.of(target)) : dataset.metadata();
    }

    ObjectNode head() throws IOException {
        Optional<Region> base = base();
        ObjectNode head = base.isPresent() ? withoutAnnotations(base.get()) : Sigmf.JSON.createObjectNode();
        ObjectNode global = head.withObjectProperty(Sigmf.GLOBAL);
        boolean ours = base.isEmpty() || global.path(Sigmf.RECORDER).asText().equals(GENERATOR);
        Segment first = recording.segments().getFirst();
        ObjectNode known = MetaWriter.globalOf(first.info(), GENERATOR);
        if (ours) {
            global.setAll(known);
        } else {
            known.remove(Sigmf.RECORDER);
            known.properties().forEach(field -> global.putIfAbsent(field.getKey(), field.getValue()));
        }
        if (dataset.channels().size() > 1) {
            global.put(Sigmf.NUM_CHANNELS, dataset.channels().size());
        }
        describeFirstCapture(head, first, ours);
        // A raw or WAV file may have been recorded anew since we last described it.
        boolean stale = ours && dataset.metadata().isEmpty();
        if (!inPlace && (stale || !targetHasContent())) {
            leadToSamples(global, head.withObject("/captures/0"));
        }
        return head;
    }

    /** A viewer places annotations by the capture's frequency, so one that only a flag supplied is written down. */
    private static void describeFirstCapture(ObjectNode head, Segment first, boolean ours) {
        JsonNode captures = head.path(Sigmf.CAPTURES);
        if (captures.isObject()) {
            head.putArray(Sigmf.CAPTURES).add(captures);
        } else if (captures.isEmpty()) {
            long start = head.path(Sigmf.GLOBAL).path(Sigmf.OFFSET).asLong();
            Capture capture = new Capture(
                    start, 0, OptionalLong.empty(), false, first.info().centerHz(), first.timeAt(0));
            head.set(Sigmf.CAPTURES, MetaWriter.toJson(List.of(capture)));
        }
        if (head.path(Sigmf.CAPTURES).path(0) instanceof ObjectNode capture
                && (ours || !capture.hasNonNull(Sigmf.FREQUENCY))) {
            first.info().centerHz().ifPresent(hz -> capture.put(Sigmf.FREQUENCY, MetaWriter.plain(hz)));
        }
    }

    private void leadToSamples(ObjectNode global, ObjectNode firstCapture) throws IOException {
        global.remove(List.of(Sigmf.DATASET, Sigmf.TRAILING_BYTES));
        if (samples.isEmpty()) {
            global.put(Sigmf.METADATA_ONLY, true);
            return;
        }
        Path file = samples.get();
        if (!FilePaths.isSameFile(Sigmf.dataOf(target), file)) {
            global.put(Sigmf.DATASET, FilePaths.nameOf(linkBesideTarget(file)));
        }
        Region bytes = dataset.bytes();
        if (bytes.offset() > 0) {
            firstCapture.put(
                    Sigmf.HEADER_BYTES,
                    bytes.offset() + dataset.captures().getFirst().headerBytes());
            global.remove("core:sha512"); // It was that of the samples alone.
        }
        long trailing = Files.size(file) - bytes.offset() - bytes.length();
        if (trailing > 0) {
            global.put(Sigmf.TRAILING_BYTES, trailing);
        }
    }

    /** SigMF wants the samples in the metadata's folder. */
    private Path linkBesideTarget(Path file) throws IOException {
        Path link = target.resolveSibling(FilePaths.nameOf(file));
        if (FilePaths.isSameFile(link, file)) {
            return link;
        } else if (Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
            throw new InputException(
                    link + " is not the recording " + file + "; put the annotations in another folder");
        }
        try {
            return Files.createSymbolicLink(link, file.toAbsolutePath());
        } catch (IOException e) {
            throw Failures.unwritable(target.toString(), e);
        }
    }

    private boolean belongsToOtherSamples() throws IOException {
        Path data = Sigmf.dataOf(target);
        if (targetHasContent()) {
            Metadata existing = Metadata.read(target.toString(), Region.of(target));
            data = SigmfReader.dataOf(target, existing);
            if (!Files.exists(data)) {
                return samples.isPresent() || !existing.global().isTrue(Sigmf.METADATA_ONLY);
            }
            if (isAnotherMember(existing)) {
                return true;
            }
        }
        return Files.exists(data) && !(samples.isPresent() && FilePaths.isSameFile(data, samples.get()));
    }

    /** The recordings of one archive share its file, and differ in where they end. */
    private boolean isAnotherMember(Metadata existing) throws IOException {
        Region bytes = dataset.bytes();
        return samples.isPresent()
                && dataset.metadata().isPresent()
                && existing.global()
                                .count(Sigmf.TRAILING_BYTES, 0, Fields.MAX_BYTES)
                                .orElse(0)
                        != Files.size(samples.get()) - bytes.offset() - bytes.length();
    }

    private boolean targetHasContent() throws IOException {
        return Files.isRegularFile(target) && Files.size(target) > 0;
    }

    private static ObjectNode withoutAnnotations(Region metadata) throws IOException {
        ObjectNode head = Sigmf.JSON.createObjectNode();
        try (JsonParser json = Sigmf.parse(metadata)) {
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String field = Sigmf.sectionAt(json);
                json.nextToken();
                if (field.equals(Sigmf.ANNOTATIONS)) {
                    json.skipChildren();
                } else {
                    head.set(field, Sigmf.valueAt(json));
                }
            }
        }
        return head;
    }
}
