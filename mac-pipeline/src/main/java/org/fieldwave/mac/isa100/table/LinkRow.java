package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.wire.layout.Wire;

/**
 * What a node does in a run of slots. Its first slot is its index, since a node does one thing at a time.
 *
 * @param neighbor 0 if the link has none
 */
public record LinkRow(
        @Wire(2) int slot,
        int slots,
        int superframe,
        int channelOffset,
        LinkKind kind,
        @Wire(value = 2, hex = true) int neighbor)
        implements Row {

    @Override
    public int index() {
        return slot;
    }
}
