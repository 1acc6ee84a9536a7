package org.fieldwave.upper.wirelesshart.command;

import org.jspecify.annotations.Nullable;

/** A step in a {@link Layout}. */
sealed interface Part permits Field, Part.Entries, Part.Mark {
    enum Mark implements Part {
        /** The sender may stop before any field that follows. */
        OPTIONAL
    }

    /**
     * A list of entries of fixed size.
     *
     * @param count the earlier field that says how many; null if there are as many as fit
     */
    record Entries(String name, @Nullable Field<Integer> count, Layout entry) implements Part {}
}
