package org.fieldwave.runtime.wpan;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Frames to be sent, which can be gone through more than once. */
public interface FrameList extends Closeable {
    /** One pass over the list. */
    @FunctionalInterface
    interface Cursor extends Closeable {
        /** The next frame, or null after the last. */
        @Nullable
        ListedFrame next() throws IOException;

        @Override
        default void close() throws IOException {}
    }

    Cursor open() throws IOException;

    /** What a message calls the list. */
    default String name() {
        return "the list";
    }

    @Override
    default void close() throws IOException {}

    /** Frames held in memory, each with a time. */
    static FrameList inOrderOfTime(List<ListedFrame> frames) {
        List<ListedFrame> sorted = frames.stream().sorted(ListedFrame.BY_TIME).toList();
        return () -> {
            Iterator<ListedFrame> rest = sorted.iterator();
            return () -> rest.hasNext() ? rest.next() : null;
        };
    }
}
