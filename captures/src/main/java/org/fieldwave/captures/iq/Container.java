package org.fieldwave.captures.iq;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** What a kind of file puts around the samples being written. Its header is written when it is made. */
public interface Container extends Closeable {
    /** Samples alone. */
    Container RAW = (_, _) -> {};

    /** Completes the file, once the last sample is in it. */
    void finish(List<Capture> captures, long sampleBytes) throws IOException;

    /** Keeps the annotation, if this kind of file has a place for it. */
    default void annotate(Annotation annotation) throws IOException {}

    /** Frees what was held, whether or not the file was finished. */
    @Override
    default void close() throws IOException {}
}
