package org.fieldwave.runtime.output;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;

/** Cuts each reception's own samples out of its recording, unchanged, into a SigMF pair. Replaces no file. */
public final class ExcerptOutput implements ReceptionSink {
    /** Enough before and after to show the noise floor, and for the excerpt to be decoded again. */
    private static final long MARGIN_NS = 100_000;

    private static final int BLOCK_SAMPLES = 1 << 13;
    private static final int MAX_STEM_CHARS = 100;

    private final Path folder;

    public ExcerptOutput(Path folder) throws IOException {
        try {
            this.folder = Files.createDirectories(folder);
        } catch (IOException e) {
            throw Failures.unwritable(folder.toString(), e);
        }
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        Segment segment = origin.stored().orElseThrow().segment();
        Annotation box = reception.annotation();
        long margin = segment.info().sampleAt(MARGIN_NS);
        long from = Math.max(segment.firstSample(), box.firstSample() - margin);
        long to = box.firstSample() + box.sampleCount() + margin;
        Provenance provenance = new Provenance(segment.timeAt(from), origin.name() + " from sample " + from, "");
        SampleBlock block = new SampleBlock(0, segment.info().format(), 0, BLOCK_SAMPLES);
        try (SampleSource source = segment.open(from, to);
                RecordingWriter writer = RecordingWriter.create(freePath(origin, box), segment.info(), provenance)) {
            while (source.read(block)) {
                writer.write(block);
                block.reset();
            }
            long first = Math.max(0, box.firstSample() - from);
            long count = Math.min(box.sampleCount(), writer.samplesWritten() - first);
            writer.annotate(new Annotation(first, count, box.lowerHz(), box.upperHz(), box.label(), box.comment()));
        }
    }

    private Path freePath(Origin origin, Annotation box) {
        String file = origin.name().replaceFirst("(?s).*[/\\\\]", "").replaceFirst("\\.[^.]*$", "");
        String safe = file.replaceAll("[^A-Za-z0-9_-]", "_");
        String stem = safe.substring(0, Math.min(safe.length(), MAX_STEM_CHARS)) + "-" + box.firstSample();
        for (int copy = 1; ; copy++) {
            Path path = folder.resolve(stem + (copy == 1 ? "" : "-" + copy) + ".sigmf-meta");
            if (RecordingWriter.filesOf(path).stream().noneMatch(part -> Files.exists(part, NOFOLLOW_LINKS))) {
                return path;
            }
        }
    }
}
