package org.fieldwave.upper.store;

import java.util.List;
import java.util.Optional;

/** Named records. A write is whole and durable when it returns, whenever the power fails. */
public interface StateStore {
    Optional<byte[]> read(String name);

    /** Names are made of lower-case letters, digits and hyphens. */
    void write(String name, byte[] record);

    /** The names that start with the prefix, in order. */
    List<String> names(String prefix);

    /** A store that lasts as long as the process: a simulated node's flash memory. */
    static StateStore inMemory() {
        return new MemoryStore();
    }
}
