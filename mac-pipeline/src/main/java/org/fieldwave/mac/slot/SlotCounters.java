package org.fieldwave.mac.slot;

/** What a slot engine meets and does not tell its protocol of. */
public final class SlotCounters {
    long badChecks;
    long busyChannels;

    SlotCounters() {}

    /** Frames heard whose check sequence failed. */
    public long badChecks() {
        return badChecks;
    }

    /** Clear-channel assessments that failed. */
    public long busyChannels() {
        return busyChannels;
    }
}
