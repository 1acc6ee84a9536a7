package org.fieldwave.cli.receive;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.sigmf.AnnotationWriter;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.output.AnnotationOutput;
import org.fieldwave.runtime.output.ExcerptOutput;
import org.fieldwave.runtime.output.Outputs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The outputs that point back into a recording, and so need one that is stored in a file. */
final class RecordingOutputOptions {
    @Option(
            names = "--annotate",
            description = "Mark the frames in the SigMF metadata beside each recording, for inspectrum.")
    private boolean annotate;

    @Option(
            names = "--annotations",
            paramLabel = "FILE",
            description = "Write that metadata to this .sigmf-meta file instead.")
    private @Nullable Path annotations;

    @Option(
            names = "--save-samples",
            paramLabel = "FOLDER",
            description = "Save each frame's own samples there, as SigMF.")
    private @Nullable Path excerpts;

    void declare(FileGuard guard, List<Input> inputs) {
        if (excerpts != null) {
            inputs.forEach(input -> storedRecordings("--save-samples", input));
        }
        if (annotations != null) {
            if (inputs.size() > 1
                    || storedRecordings("--annotations", inputs.getFirst()).size() > 1) {
                throw new InputException("--annotations describes one recording; for several, use --annotate");
            }
            guard.writes("--annotations", annotations);
        } else if (annotate) {
            for (Input input : inputs) {
                storedRecordings("--annotate", input).stream()
                        .map(AnnotationWriter::besides)
                        // A recording's own metadata is added to, not replaced.
                        .filter(metadata -> !input.occupies(metadata))
                        .forEach(metadata -> guard.writes("--annotate", metadata));
            }
        }
    }

    void addTo(Outputs outputs) throws IOException {
        Path named = annotations;
        if (named != null || annotate) {
            outputs.add(new AnnotationOutput(named != null ? _ -> named : AnnotationWriter::besides));
        }
        if (excerpts != null) {
            outputs.add(new ExcerptOutput(excerpts));
        }
    }

    private static List<Recording> storedRecordings(String flag, Input input) {
        if (input.holdsPackets() || !input.recordings().stream().allMatch(Recording::rereadable)) {
            throw new InputException(
                    flag + " needs samples in a file, which " + input.name() + " is not; leave it out");
        }
        return input.recordings();
    }
}
