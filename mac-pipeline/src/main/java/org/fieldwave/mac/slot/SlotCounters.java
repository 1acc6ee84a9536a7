package org.fieldwave.mac.slot;

/** What a slot engine has been through. */
public final class SlotCounters {
    private final long[] attempts = new long[Attempt.values().length];
    long badChecks;
    long lateAcks;
    long givenUp;

    SlotCounters() {}

    @SuppressWarnings("EnumOrdinal") // A map would box on the hot path.
    void count(Attempt attempt) {
        attempts[attempt.ordinal()]++;
    }

    @SuppressWarnings("EnumOrdinal")
    public long attempts(Attempt ending) {
        return attempts[ending.ordinal()];
    }

    /** Frames heard whose check sequence failed. */
    public long badChecks() {
        return badChecks;
    }

    /** Frames and acknowledgements that were not sent because their time had passed. */
    public long deadlineMisses() {
        return lateAcks + attempts(Attempt.LATE);
    }

    public long packetsGivenUp() {
        return givenUp;
    }
}
