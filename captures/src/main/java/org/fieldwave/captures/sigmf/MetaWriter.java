package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.UUID;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.dsp.StreamInfo;

/**
 * Writes metadata with any number of annotations in flat memory. It goes to a draft beside the target, which it
 * replaces only when whole, so a failure leaves the old metadata as it was.
 */
final class MetaWriter implements Closeable {
    /** SigMF wants annotations in order; those that arrive up to this many places late are put right. */
    private static final int REORDERED = 4096;

    private static final ObjectWriter TREES = Sigmf.JSON.writer().without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);

    private record Waiting(long sampleStart, long arrival, JsonNode annotation) {}

    private final Path target;
    private final Path draft;
    private final OutputStream out;
    private final JsonGenerator json;
    private final PriorityQueue<Waiting> waiting =
            new PriorityQueue<>(Comparator.comparingLong(Waiting::sampleStart).thenComparingLong(Waiting::arrival));
    private long arrivals;

    /** Starts with the fields that come before the annotations. */
    MetaWriter(Path target, ObjectNode head) throws IOException {
        try {
            this.target = Files.exists(target) ? target.toRealPath() : target;
            if (Files.exists(target) && !(Files.isRegularFile(target) && Files.isWritable(target))) {
                throw new IOException("it is not a writable file");
            }
            draft = this.target.resolveSibling(".fieldwave-" + UUID.randomUUID() + ".part");
            out = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw Failures.unwritable(target.toString(), e);
        }
        json = Sigmf.JSON.createGenerator(out).setPrettyPrinter(layout());
        try {
            json.writeStartObject();
            writeFields(head);
            json.writeArrayFieldStart(Sigmf.ANNOTATIONS);
        } catch (IOException e) {
            close();
            throw Failures.unwritable(target.toString(), e);
        }
    }

    /** The fields that all our metadata starts with. */
    static ObjectNode globalOf(StreamInfo info, String recorder) {
        return Sigmf.JSON
                .createObjectNode()
                .put(Sigmf.DATATYPE, info.format().toString())
                .put(Sigmf.SAMPLE_RATE, plain(info.rateHz()))
                .put("core:version", "1.2.0")
                .put(Sigmf.RECORDER, recorder);
    }

    static ArrayNode toJson(List<Capture> captures) {
        ArrayNode list = Sigmf.JSON.createArrayNode();
        for (Capture capture : captures) {
            ObjectNode node = list.addObject().put(Sigmf.SAMPLE_START, capture.firstSample());
            if (capture.headerBytes() > 0) {
                node.put(Sigmf.HEADER_BYTES, capture.headerBytes());
            }
            capture.streamIndex().ifPresent(index -> node.put(Sigmf.GLOBAL_INDEX, index));
            capture.centerHz().ifPresent(hz -> node.put(Sigmf.FREQUENCY, plain(hz)));
            capture.time().ifPresent(time -> node.put(Sigmf.DATETIME, time.toString()));
            if (capture.followsGap()) {
                node.put(Sigmf.FOLLOWS_GAP, true);
            }
        }
        return list;
    }

    /** inspectrum draws a box only where both edges are given, and shows the label beside it. */
    static ObjectNode toJson(Annotation annotation, long offset, String generator) {
        ObjectNode node = Sigmf.JSON
                .createObjectNode()
                .put(Sigmf.SAMPLE_START, offset + Math.max(0, annotation.firstSample()))
                .put(
                        "core:sample_count",
                        Math.max(0, annotation.sampleCount() + Math.min(0, annotation.firstSample())));
        if (Double.isFinite(annotation.lowerHz()) && Double.isFinite(annotation.upperHz())) {
            node.put("core:freq_lower_edge", plain(annotation.lowerHz()));
            node.put("core:freq_upper_edge", plain(annotation.upperHz()));
        }
        putText(node, "core:label", annotation.label());
        // inspectrum shows a comment in a tool tip, which takes text with a tag in it for HTML.
        putText(node, "core:comment", annotation.comment().replace('<', '‹'));
        return node.put(Sigmf.GENERATOR, generator);
    }

    static void putText(ObjectNode node, String key, String text) {
        if (!text.isEmpty()) {
            node.put(key, text);
        }
    }

    /** 2425000000 rather than 2.425E9. */
    static BigDecimal plain(double value) {
        return new BigDecimal(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }

    static long sampleStartOf(JsonNode annotation) {
        return annotation.path(Sigmf.SAMPLE_START).asLong();
    }

    void add(JsonNode annotation) throws IOException {
        waiting.add(new Waiting(sampleStartOf(annotation), arrivals++, annotation));
        try {
            release(REORDERED);
        } catch (IOException e) {
            throw Failures.unwritable(target.toString(), e);
        }
    }

    /** Ends with the fields that come after the annotations, and returns the whole draft. */
    Path finish(ObjectNode tail) throws IOException {
        try {
            release(0);
            json.writeEndArray();
            writeFields(tail);
            json.writeEndObject();
            json.writeRaw('\n');
            json.close();
        } catch (IOException e) {
            throw Failures.unwritable(target.toString(), e);
        }
        return draft;
    }

    /** Finishes the draft and puts it in the target's place. */
    void publish(ObjectNode tail) throws IOException {
        finish(tail);
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Discards the draft, unless it was published. */
    @Override
    public void close() throws IOException {
        try (out) {
            Files.deleteIfExists(draft);
        }
    }

    private void release(int kept) throws IOException {
        while (waiting.size() > kept) {
            TREES.writeValue(json, waiting.remove().annotation());
        }
    }

    private void writeFields(ObjectNode fields) throws IOException {
        for (Map.Entry<String, JsonNode> field : fields.properties()) {
            json.writeFieldName(field.getKey());
            TREES.writeValue(json, field.getValue());
        }
    }

    private static DefaultPrettyPrinter layout() {
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("");
        return new DefaultPrettyPrinter(separators).withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
    }
}
