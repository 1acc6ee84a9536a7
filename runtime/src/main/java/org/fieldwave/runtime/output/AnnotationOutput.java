package org.fieldwave.runtime.output;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.sigmf.AnnotationWriter;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.receive.Reception;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.jspecify.annotations.Nullable;

/** SigMF metadata for each recording, with a box around every reception, which inspectrum shows. */
public final class AnnotationOutput implements ReceptionSink {
    private final Function<Recording, Path> metadataPath;
    private @Nullable Recording recording;
    private @Nullable AnnotationWriter writer;

    public AnnotationOutput(Function<Recording, Path> metadataPath) {
        this.metadataPath = metadataPath;
    }

    @Override
    public void begin(Origin origin) throws IOException {
        Recording next = origin.stored().orElseThrow().recording();
        if (!next.equals(recording)) {
            close();
            writer = AnnotationWriter.create(metadataPath.apply(next), next);
            recording = next;
        }
    }

    @Override
    public void accept(Origin origin, Reception reception) throws IOException {
        if (writer != null) {
            writer.add(reception.annotation());
        }
    }

    @Override
    public void close() throws IOException {
        AnnotationWriter open = writer;
        writer = null;
        if (open != null) {
            open.close();
        }
    }
}
