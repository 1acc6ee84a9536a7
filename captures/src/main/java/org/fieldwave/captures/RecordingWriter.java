package org.fieldwave.captures;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Container;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.captures.sigmf.Sigmf;
import org.fieldwave.captures.sigmf.SigmfContainer;
import org.fieldwave.captures.wav.WavContainer;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSink;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.SampleEncoder;

/**
 * Writes a recording of the kind that its name says: a SigMF pair or archive, WAV, or else raw samples, which {@code -}
 * sends to standard output. Only SigMF keeps gaps and annotations. After a failed write, closing still leaves a readable
 * recording of the whole samples that arrived.
 */
public final class RecordingWriter implements SampleSink {
    private static final int STAGED_SAMPLES = 1 << 15;
    private static final Set<String> NOT_WRITTEN = Set.of("gz", "xz", "bz2", "zip", "coco", "csv", "pcap", "pcapng");

    private enum Kind {
        PAIR,
        ARCHIVE,
        WAV,
        RAW;

        static Kind of(Path path) {
            return switch (FilePaths.extensionOf(FilePaths.nameOf(path))) {
                case Sigmf.META_EXTENSION, Sigmf.DATA_EXTENSION -> PAIR;
                case Sigmf.ARCHIVE_EXTENSION -> ARCHIVE;
                case "wav" -> WAV;
                default -> RAW;
            };
        }
    }

    private final StreamInfo info;
    private final Provenance provenance;
    private final Output out;
    private final Container container;
    private final long headerBytes;
    private final int sampleBytes;
    private final boolean flipsSign;
    private final SampleEncoder encoder;
    private final ByteBuffer staged;
    private final MemorySegment stagedMemory;
    private final List<Capture> captures = new ArrayList<>();
    private long lostSamples;
    private boolean timeUnknown;
    private long nextBlockSample = -1;
    private long closedAtSample = -1;

    private RecordingWriter(Path path, StreamInfo info, Provenance provenance) throws IOException {

        this.info = info;
        this.provenance = provenance;
        Kind kind = Kind.of(path);
        StreamInfo stored = kind == Kind.WAV ? WavContainer.stored(path.toString(), info) : info;
        flipsSign = !stored.equals(info);
        encoder = new SampleEncoder(stored.format());
        sampleBytes = info.format().bytesPerSample();
        staged = ByteBuffer.allocateDirect(STAGED_SAMPLES * sampleBytes);
        stagedMemory = MemorySegment.ofBuffer(staged);
        captures.add(Capture.first(info.centerHz(), provenance.start()));
        out = Output.create(filesOf(path).getLast());
        try {
            container = switch (kind) {
                case PAIR -> SigmfContainer.pair(Sigmf.metaOf(path), info, provenance);
                case ARCHIVE -> SigmfContainer.archive(path, out, info, provenance);
                case WAV -> new WavContainer(out, stored, provenance);
                case RAW -> Container.RAW;
            };
        } catch (IOException e) {
            out.close();
            throw e;
        }
        headerBytes = out.size();
    }

    public static RecordingWriter create(Path path, StreamInfo info) throws IOException {
        return create(path, info, Provenance.NONE);
    }

    public static RecordingWriter create(Path path, StreamInfo info, Provenance provenance) throws IOException {
        String extension = FilePaths.extensionOf(FilePaths.nameOf(path));
        if (NOT_WRITTEN.contains(extension)) {
            throw new InputException(path + ": recordings are not written as ." + extension
                    + "; end the name in .sigmf-meta, .sigmf, .wav, or a format such as .ci16");
        }
        return new RecordingWriter(path, info, provenance);
    }

    /** Every file that writing to this path creates or replaces. */
    public static List<Path> filesOf(Path path) {
        return Kind.of(path) == Kind.PAIR ? List.of(Sigmf.metaOf(path), Sigmf.dataOf(path)) : List.of(path);
    }

    /** Whether the name's ending is one that only samples have. */
    public static boolean namesRecording(Path path) {
        return Kind.of(path) != Kind.RAW || formatOf(path).isPresent();
    }

    /** The format that a reader will assume from this name. */
    public static Optional<SampleFormat> formatOf(Path path) {
        return Kind.of(path) == Kind.RAW
                ? FileName.parse(FilePaths.nameOf(path)).says().format()
                : Optional.empty();
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    public long samplesWritten() {
        return closedAtSample >= 0 ? closedAtSample : (out.size() - headerBytes) / sampleBytes;
    }

    @Override
    public void write(float[] i, float[] q, int count) throws IOException {
        for (int at = 0; at < count; at += STAGED_SAMPLES) {
            int part = Math.min(STAGED_SAMPLES, count - at);
            encoder.encode(i, q, at, part, stagedMemory, 0);
            out.write(staged.clear().limit(part * sampleBytes));
        }
    }

    /** Writes a block in this recording's format as it is, and notes a gap before it. */
    public void write(SampleBlock block) throws IOException {
        if (block.count() == 0) {
            return;
        }
        if (nextBlockSample >= 0 && (block.followsGap() || block.firstSample() != nextBlockSample)) {
            long lost = Math.max(0, block.firstSample() - nextBlockSample);
            lostSamples += lost;
            timeUnknown |= lost == 0;
            startCapture(lost == 0);
        }
        nextBlockSample = block.endSample();
        ByteBuffer bytes = block.spaceBytes().clear().limit(block.count() * sampleBytes);
        if (flipsSign) {
            writeUnsigned(bytes);
        } else {
            out.write(bytes);
        }
    }

    /** Annotations come roughly in order of their first samples. */
    public void annotate(Annotation annotation) throws IOException {
        container.annotate(annotation);
    }

    @Override
    public void close() throws IOException {
        if (closedAtSample >= 0) {
            return;
        }
        long samples = samplesWritten();
        closedAtSample = samples;
        try (out;
                container) {
            out.truncate(headerBytes + samples * sampleBytes);
            captures.removeIf(capture -> capture.firstSample() > samples);
            container.finish(captures, samples * sampleBytes);
        }
    }

    private void startCapture(boolean lossUnknown) {
        long first = samplesWritten();
        long streamIndex = first + lostSamples;
        Optional<Instant> time =
                provenance.start().filter(_ -> !timeUnknown).map(start -> start.plusNanos(info.nsAt(streamIndex)));
        captures.add(new Capture(first, 0, OptionalLong.of(streamIndex), lossUnknown, info.centerHz(), time));
    }

    private void writeUnsigned(ByteBuffer signed) throws IOException {
        while (signed.hasRemaining()) {
            staged.clear().limit(Math.min(staged.capacity(), signed.remaining()));
            while (staged.hasRemaining()) {
                staged.put((byte) (signed.get() ^ 0x80));
            }
            out.write(staged.flip());
        }
    }
}
