package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.io.Region;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Dataset;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;

/** The global object and captures of a metadata file. Annotations are passed over, so their number costs no memory. */
final class Metadata {
    /** Extensions that only describe a recording, so that it reads the same whether or not they are understood. */
    private static final Set<String> HARMLESS_EXTENSIONS =
            Set.of("adsb", "antenna", "capture_details", "fieldwave", "signal", "spatial", "traceability", "wifi");

    private static final long MAX_INDEX = Long.MAX_VALUE / 4;

    private final String name;
    private final Region text;
    private final List<Capture> captures = new ArrayList<>();
    private Fields global;
    private String unreadTime = "";

    private Metadata(String name, Region text) {
        this.name = name;
        this.text = text;
        global = new Fields(name, MissingNode.getInstance());
    }

    static Metadata read(String name, Region text) throws IOException {
        Metadata metadata = new Metadata(name, text);
        try (JsonParser json = Sigmf.parse(text)) {
            metadata.readRoot(json);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String line = at == null ? "" : ", line " + at.getLineNr();
            String fault = e.getOriginalMessage().split(": | \\((start marker|for )|, from `", 2)[0];
            throw new InputException(name + line + ": not valid JSON (" + Failures.printable(fault) + "); mend it", e);
        }
        if (!metadata.global.object().isObject()) {
            throw new InputException(name + " is not SigMF metadata: it has no \"global\" object");
        }
        return metadata;
    }

    Fields global() {
        return global;
    }

    /** The number that the metadata gives to the file's first sample. */
    long offset() {
        return global.count(Sigmf.OFFSET, 0, MAX_INDEX).orElse(0);
    }

    /** The name of the samples' file, if it is not the usual one. It may not lead out of the folder. */
    Optional<String> datasetName() {
        Optional<String> dataset = global.text(Sigmf.DATASET)
                .map(text -> text.replaceFirst("^\\./", ""))
                .filter(text -> !text.isEmpty());
        if (dataset.isPresent() && dataset.get().matches("(?s)\\.\\.?|.*[/\\\\\\p{Cc}].*")) {
            throw global.wrong(Sigmf.DATASET, "the name of a file in the same folder, with no path");
        }
        return dataset;
    }

    /** Refuses metadata whose samples could only be misread. */
    void requireUnderstood(Overrides user) {
        List<String> problems = new ArrayList<>();
        Optional<String> datatype = global.text(Sigmf.DATATYPE);
        if (user.format().isEmpty() && datatype.isPresent() && format().isEmpty()) {
            problems.add("the datatype \"" + Failures.printable(datatype.get())
                    + "\" is not one of SigMF's (give the right one with --format)");
        }
        List<String> unknown = global.get(Sigmf.EXTENSIONS)
                .valueStream()
                .map(extension -> new Fields(name, extension))
                .filter(extension -> extension.text("optional").isPresent() && !extension.isTrue("optional"))
                .map(extension -> extension.text("name").orElse(""))
                .filter(extension -> !HARMLESS_EXTENSIONS.contains(extension))
                .toList();
        if (!unknown.isEmpty()) {
            problems.add("it requires unknown extensions: " + Failures.printable(String.join(", ", unknown))
                    + " (mark them \"optional\": true if the samples are plain)");
        }
        if (!problems.isEmpty()) {
            throw new InputException(name + ": " + String.join("; ", problems));
        }
    }

    /** The samples in {@code bytes}, as this metadata describes them. */
    Dataset describe(String recordingName, Region bytes, Overrides user, Consumer<String> warnings) {
        if (!unreadTime.isEmpty()) {
            warnings.accept(name + ": " + Sigmf.DATETIME + " " + unreadTime
                    + " is not a time like 2024-05-31T12:00:00Z, and is ignored");
        }
        long trailing = global.count(Sigmf.TRAILING_BYTES, 0, Fields.MAX_BYTES).orElse(0);
        long length = bytes.isEndless() ? Region.ENDLESS : Math.max(0, bytes.length() - trailing);
        long channels =
                global.count(Sigmf.NUM_CHANNELS, 1, Dataset.MAX_CHANNELS).orElse(1);
        OptionalDouble rateHz = user.rateHz().isPresent() ? user.rateHz() : global.number(Sigmf.SAMPLE_RATE);
        return new Dataset(
                recordingName,
                new Region(bytes.source(), bytes.offset(), length),
                format(),
                FileName.positive(rateHz.orElse(0)),
                Dataset.numberedChannels((int) channels),
                capturesFromZero(),
                Optional.of(text));
    }

    private Optional<SampleFormat> format() {
        return global.text(Sigmf.DATATYPE).flatMap(SampleFormat::parse);
    }

    /** Indices should include the offset, but some writers count from the file's start: that shows by a smaller one. */
    private List<Capture> capturesFromZero() {
        long offset = offset();
        long base = captures.stream().allMatch(capture -> capture.firstSample() >= offset) ? offset : 0;
        List<Capture> sorted = new ArrayList<>();
        for (Capture c : captures) {
            sorted.add(new Capture(
                    c.firstSample() - base, c.headerBytes(), c.streamIndex(), c.followsGap(), c.centerHz(), c.time()));
        }
        sorted.sort(Comparator.comparingLong(Capture::firstSample));
        if (sorted.isEmpty() || sorted.getFirst().firstSample() > 0) {
            sorted.addFirst(Capture.first(OptionalDouble.empty(), Optional.empty()));
        }
        // Where a stream index is left out, it equals the sample's own.
        Capture first = sorted.getFirst();
        OptionalLong index = OptionalLong.of(first.streamIndex().orElse(base));
        sorted.set(0, new Capture(0, first.headerBytes(), index, false, first.centerHz(), first.time()));
        return sorted;
    }

    private void readRoot(JsonParser json) throws IOException {
        if (json.nextToken() != JsonToken.START_OBJECT) {
            return;
        }
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String field = Sigmf.sectionAt(json);
            JsonToken value = json.nextToken();
            if (field.equals(Sigmf.GLOBAL)) {
                global = new Fields(name, Sigmf.valueAt(json));
            } else if (field.equals(Sigmf.CAPTURES) && value == JsonToken.START_ARRAY) {
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    addCapture(Sigmf.valueAt(json));
                }
            } else if (field.equals(Sigmf.CAPTURES) && value != JsonToken.VALUE_NULL) {
                addCapture(Sigmf.valueAt(json)); // MATLAB writes a list of one without its brackets.
            } else {
                json.skipChildren();
            }
        }
    }

    private void addCapture(JsonNode node) {
        if (!node.isObject()) {
            throw new InputException(name + ": \"captures\" must be a list of objects");
        } else if (captures.size() == Recording.MAX_CAPTURES) {
            throw new InputException(name + " has more than " + Recording.MAX_CAPTURES + " captures; split it");
        }
        Fields capture = new Fields(name, node);
        captures.add(new Capture(
                capture.count(Sigmf.SAMPLE_START, 0, MAX_INDEX).orElse(0),
                capture.count(Sigmf.HEADER_BYTES, 0, Fields.MAX_BYTES).orElse(0),
                capture.count(Sigmf.GLOBAL_INDEX, 0, MAX_INDEX),
                capture.isTrue(Sigmf.FOLLOWS_GAP),
                capture.number(Sigmf.FREQUENCY),
                capture.text(Sigmf.DATETIME).flatMap(this::timeOf)));
    }

    /** A time without a zone is UTC, the only zone that SigMF allows. */
    private Optional<Instant> timeOf(String text) {
        Optional<Instant> time;
        try {
            TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    text.replace(' ', 'T').replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2"),
                    OffsetDateTime::from,
                    LocalDateTime::from);
            time = Capture.plausible(
                    parsed instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(parsed));
        } catch (DateTimeParseException _) {
            time = Optional.empty();
        }
        if (time.isEmpty()) {
            unreadTime = Failures.printable(text);
        }
        return time;
    }
}
