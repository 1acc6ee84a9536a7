package org.fieldwave.runtime.transmit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.io.ByteStream;
import org.fieldwave.captures.io.FilePaths;
import org.fieldwave.captures.iq.FileName;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;

/** The file that a transmission is to be recorded in, or standard output for {@code -}. */
public record RecordingTarget(Path path) {
    /** Adds to the user's choices what a reader will assume from a raw file's name: its format, rate and centre. */
    public Overrides complete(Overrides chosen) {
        return chosen.orElse(impliedByName());
    }

    /** Whether a reader that goes by the file's name would misread these samples. */
    public boolean nameMisleadsAbout(StreamInfo info) {
        Overrides implied = impliedByName();
        return !implied.format().orElse(info.format()).equals(info.format())
                || implied.rateHz().orElse(info.rateHz()) != info.rateHz()
                || (implied.centerHz().isPresent() && !implied.centerHz().equals(info.centerHz()));
    }

    /** Creates the file, unless it is plain from the start that the transmission will not fit on its disk. */
    public RecordingWriter create(Transmission transmission) throws IOException {
        Path folder = Objects.requireNonNullElse(path.toAbsolutePath().getParent(), path);
        boolean onDisk = !ByteStream.isStandardStream(path) && (Files.isRegularFile(path) || Files.notExists(path));
        if (onDisk && Files.isDirectory(folder)) {
            long replacedBytes = RecordingWriter.filesOf(path).stream()
                    .mapToLong(part -> part.toFile().length())
                    .sum();
            long freeBytes = folder.toFile().getUsableSpace() + replacedBytes;
            // Some file systems do not tell their size, and answer 0.
            if (folder.toFile().getTotalSpace() > 0 && sizeBytes(transmission) > freeBytes) {
                throw new IOException(path + " would take " + Quantities.formatBytes(sizeBytes(transmission))
                        + ", and its disk has " + Quantities.formatBytes((double) freeBytes)
                        + " free; make room, or lower --rate or --max-gap");
            }
        }
        return RecordingWriter.create(path, transmission.info());
    }

    public static double sizeBytes(Transmission transmission) {
        return (double) transmission.sampleCount()
                * transmission.info().format().bytesPerSample();
    }

    private Overrides impliedByName() {
        return RecordingWriter.formatOf(path).isPresent()
                ? FileName.parse(FilePaths.nameOf(path)).says()
                : Overrides.NONE;
    }
}
