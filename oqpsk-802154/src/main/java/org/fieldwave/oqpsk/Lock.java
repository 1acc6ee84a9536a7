package org.fieldwave.oqpsk;

/** What acquisition knows of a frame where its delimiter ends. */
final class Lock {
    /** The peak of the length octet's first chip. */
    double lengthSample;

    /** The carrier's phase in the middle of that symbol. */
    double phaseTurns;

    double turnsPerSymbol;

    /** The mean correlation of a known symbol; 0 while there is no lock. */
    double amplitude;

    boolean isFound() {
        return amplitude > 0;
    }
}
