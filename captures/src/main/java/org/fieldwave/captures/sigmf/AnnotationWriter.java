package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fieldwave.captures.io.ByteSource;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.dsp.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Writes a SigMF metadata file that annotates an existing recording of any kind. What the recording's metadata already
 * holds is kept, except the annotations of an earlier run of this writer. The file appears when the writer is closed.
 */
public final class AnnotationWriter implements Closeable {
    private final MetaWriter meta;
    private final long offset;
    private final String generator;
    private final @Nullable JsonParser older;
    private @Nullable JsonNode nextOlder;
    private boolean failed;
    private boolean closed;

    private AnnotationWriter(Path target, Recording recording) throws IOException {
        // The channels of a pair share its metadata, and each replaces only its own annotations.
        generator = Sidecar.GENERATOR
                + recording.name().substring(recording.dataset().name().length());
        Sidecar sidecar = new Sidecar(target, recording);
        ObjectNode head = sidecar.head();
        offset = head.path(Sigmf.GLOBAL).path(Sigmf.OFFSET).asLong();
        Optional<Region> base = sidecar.base();
        older = base.isPresent() ? Sigmf.parse(base.get()) : null;
        if (older != null && seekAnnotations(older)) {
            advance(older);
        }
        meta = new MetaWriter(target, head);
    }

    /** Where annotations go unless the user says: the recording's own metadata, or a new file beside its samples. */
    public static Path besides(Recording recording) {
        Optional<Path> own = Sidecar.ownMetaOf(recording);
        ByteSource samples = recording.dataset().bytes().source();
        return own.or(() -> samples.file().map(file -> besides(file, recording)))
                .orElseThrow(() -> new InputException(
                        recording.name() + " has no plain file of samples to put annotations beside; name their file"));
    }

    public static AnnotationWriter create(Path meta, Recording recording) throws IOException {
        return new AnnotationWriter(meta, recording);
    }

    /** Adds an annotation. They come in order of their first samples. */
    public void add(Annotation annotation) throws IOException {
        JsonNode node = MetaWriter.toJson(annotation, offset, generator);
        failed = true;
        copyOlder(MetaWriter.sampleStartOf(node));
        meta.add(node);
        failed = false;
    }

    @Override
    public void close() throws IOException {
        boolean publishing = !failed && !closed;
        closed = true;
        try (meta;
                older) {
            if (publishing) {
                copyOlder(Long.MAX_VALUE);
                meta.publish(Sigmf.JSON.createObjectNode());
            }
        }
    }

    /** Each member or channel of a file gets metadata of its own: {@code x.ch1.sigmf-meta}. */
    private static Path besides(Path samples, Recording recording) {
        String part = recording.name().replaceFirst("^" + Pattern.quote(samples.toString()), "");
        String stem = FilePaths.withoutExtension(FilePaths.nameOf(samples));
        return samples.resolveSibling(
                stem + part.replace('#', '.').replaceAll("[^\\w.-]", "_") + "." + Sigmf.META_EXTENSION);
    }

    private void copyOlder(long untilSample) throws IOException {
        while (older != null && nextOlder != null && MetaWriter.sampleStartOf(nextOlder) <= untilSample) {
            if (!nextOlder.path(Sigmf.GENERATOR).asText().equals(generator)) {
                meta.add(nextOlder);
            }
            advance(older);
        }
    }

    /** The annotations are a list or, as MATLAB writes a list of one, a lone object. */
    private void advance(JsonParser json) throws IOException {
        if (nextOlder == null && json.currentToken() == JsonToken.START_OBJECT) {
            nextOlder = Sigmf.valueAt(json);
        } else {
            boolean more = json.getParsingContext().inArray() && json.nextToken() != JsonToken.END_ARRAY;
            nextOlder = more ? Sigmf.valueAt(json) : null;
        }
    }

    private static boolean seekAnnotations(JsonParser json) throws IOException {
        json.nextToken();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            boolean found = Sigmf.sectionAt(json).equals(Sigmf.ANNOTATIONS);
            json.nextToken();
            if (found) {
                return true;
            }
            json.skipChildren();
        }
        return false;
    }
}
