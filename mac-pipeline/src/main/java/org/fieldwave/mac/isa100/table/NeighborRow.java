package org.fieldwave.mac.isa100.table;

import org.fieldwave.mac.wire.layout.Wire;

/** A node to exchange frames with. Its EUI-64 is part of their nonces. */
public record NeighborRow(
        @Wire(value = 2, hex = true) int address,
        @Wire(value = 8, hex = true) long eui64,
        boolean clockSource) implements Row {

    @Override
    public int index() {
        return address;
    }
}
