package org.fieldwave.upper.isa100.manager;

import org.fieldwave.upper.scheduling.Cell;

/** A path in one direction. A router's advertisements go to {@link Cell#ANYONE}. */
record Hop(int sender, int receiver) {
    boolean meets(Hop other) {
        return involves(other.sender) || involves(other.receiver);
    }

    boolean involves(int node) {
        return node != Cell.ANYONE && (sender == node || receiver == node);
    }
}
