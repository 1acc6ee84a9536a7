package org.fieldwave.captures.sigmf;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;
import org.fieldwave.captures.io.Archive;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.io.Output;
import org.fieldwave.captures.iq.Annotation;
import org.fieldwave.captures.iq.Capture;
import org.fieldwave.captures.iq.Container;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.dsp.StreamInfo;

/**
 * The metadata of a new SigMF recording. A first version is stored before any sample, so a recording that is killed,
 * or fills the disk, can still be read.
 */
public abstract sealed class SigmfContainer implements Container {
    private static final String RECORDER = "Fieldwave";

    final MetaWriter meta;

    private SigmfContainer(MetaWriter meta) {
        this.meta = meta;
    }

    /** Writes the metadata file of a pair. */
    public static Container pair(Path meta, StreamInfo info, Provenance provenance) throws IOException {
        try (MetaWriter first = new MetaWriter(meta, headOf(info, provenance))) {
            first.publish(firstTailOf(info, provenance));
        }
        return new Pair(new MetaWriter(meta, headOf(info, provenance)));
    }

    /** Starts a tar archive in {@code out}, which the samples then follow. */
    public static Container archive(Path path, Output out, StreamInfo info, Provenance provenance) throws IOException {
        Tar tar = new Tar(new MetaWriter(path, headOf(info, provenance)), path, out);
        try (MetaWriter first = new MetaWriter(path, headOf(info, provenance))) {
            tar.start(first.finish(firstTailOf(info, provenance)));
        } catch (IOException e) {
            tar.close();
            throw e;
        }
        return tar;
    }

    @Override
    public void annotate(Annotation annotation) throws IOException {
        meta.add(MetaWriter.toJson(annotation, 0, RECORDER));
    }

    @Override
    public void close() throws IOException {
        meta.close();
    }

    private static ObjectNode headOf(StreamInfo info, Provenance provenance) {
        ObjectNode global = MetaWriter.globalOf(info, RECORDER);
        MetaWriter.putText(global, "core:description", provenance.description());
        MetaWriter.putText(global, "core:hw", provenance.hardware());
        global.putArray(Sigmf.EXTENSIONS)
                .addObject()
                .put("name", "fieldwave")
                .put("version", "1.0.0")
                .put("optional", true);
        return Sigmf.JSON.createObjectNode().set(Sigmf.GLOBAL, global);
    }

    private static ObjectNode firstTailOf(StreamInfo info, Provenance provenance) {
        return tailOf(List.of(Capture.first(info.centerHz(), provenance.start())));
    }

    private static ObjectNode tailOf(List<Capture> captures) {
        return Sigmf.JSON.createObjectNode().set(Sigmf.CAPTURES, MetaWriter.toJson(captures));
    }

    private static final class Pair extends SigmfContainer {
        Pair(MetaWriter meta) {
            super(meta);
        }

        @Override
        public void finish(List<Capture> captures, long sampleBytes) throws IOException {
            meta.publish(tailOf(captures));
        }
    }

    /**
     * Until it is finished, the archive holds the first metadata, then samples of a size too large to be reached. The
     * final metadata is appended, and the first, which cannot be taken out, becomes a comment on the samples' header.
     */
    private static final class Tar extends SigmfContainer {
        private static final int RECORD_BYTES = Archive.TAR_RECORD_BYTES;
        private static final long UNFINISHED_BYTES = 1L << 50;

        private final Output out;
        private final String stem;
        private int firstMetaBytes;

        Tar(MetaWriter meta, Path path, Output out) {
            super(meta);
            this.out = out;
            // A plain tar header has room for 100 bytes of name.
            String name = FilePaths.withoutExtension(FilePaths.nameOf(path));
            name = name.matches("\\w[\\w.+-]{0,39}") ? name : "recording";
            stem = name + "/" + name + ".";
        }

        void start(Path firstMeta) throws IOException {
            append(firstMeta);
            firstMetaBytes = (int) out.size() - RECORD_BYTES;
            out.write(header(Sigmf.DATA_EXTENSION, TarConstants.LF_NORMAL, UNFINISHED_BYTES));
        }

        @Override
        public void finish(List<Capture> captures, long sampleBytes) throws IOException {
            out.rewrite(
                    RECORD_BYTES + firstMetaBytes, header(Sigmf.DATA_EXTENSION, TarConstants.LF_NORMAL, sampleBytes));
            pad();
            append(meta.finish(tailOf(captures)));
            out.write(ByteBuffer.allocate(2 * RECORD_BYTES));
            String comment = firstMetaBytes + " comment=";
            comment += " ".repeat(firstMetaBytes - comment.length() - 1) + "\n";
            out.rewrite(0, header("pax", TarConstants.LF_PAX_EXTENDED_HEADER_LC, firstMetaBytes));
            out.rewrite(RECORD_BYTES, StandardCharsets.US_ASCII.encode(comment));
        }

        private void append(Path metadata) throws IOException {
            out.write(header(Sigmf.META_EXTENSION, TarConstants.LF_NORMAL, Files.size(metadata)));
            ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
            try (ByteStream in = ByteStream.open(metadata)) {
                while (in.fill(buffer.clear()) > 0) {
                    out.write(buffer.flip());
                }
            }
            pad();
        }

        private void pad() throws IOException {
            out.write(ByteBuffer.allocate(Math.floorMod(-out.size(), RECORD_BYTES)));
        }

        private ByteBuffer header(String extension, byte kind, long size) throws IOException {
            TarArchiveEntry entry = new TarArchiveEntry(stem + extension, kind);
            entry.setSize(size);
            byte[] header = new byte[RECORD_BYTES];
            entry.writeEntryHeader(header, ZipEncodingHelper.getZipEncoding(StandardCharsets.UTF_8), true);
            return ByteBuffer.wrap(header);
        }
    }
}
