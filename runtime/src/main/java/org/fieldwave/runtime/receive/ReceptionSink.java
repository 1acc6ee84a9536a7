package org.fieldwave.runtime.receive;

import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;

/** An output of a receiver. One thread calls it at a time. */
public interface ReceptionSink extends Closeable, Flushable {
    /** Comes before the receptions of each stream: a capture, a radio, or one segment of a recording. */
    default void begin(Origin origin) throws IOException {}

    void accept(Origin origin, Reception reception) throws IOException;

    /** Follows every reception of a live stream, and comes now and then for a file. */
    @Override
    default void flush() throws IOException {}

    @Override
    default void close() throws IOException {}
}
