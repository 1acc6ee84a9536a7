package org.fieldwave.mac.autbus.frame;

/** What the TYPE of a common DLPDU says (8.3.2.13): the lower, the more urgent. The ranges are ours. */
public final class ServiceType {
    /** Acknowledgements go first of all data. */
    public static final int ACKNOWLEDGEMENT = 0x20;

    public static final int FIRST = 0x20;
    public static final int FIRST_NON_REAL_TIME = 0x80;
    public static final int LAST = 0xFE;

    /** Names the channel that a node applies for when non-real-time data piles up. No DLPDU has this TYPE. */
    public static final int ON_DEMAND = 0xFF;

    /** Names a node's default channel, which carries whatever has no channel of its own. */
    public static final int ANY = 0;

    public static final int QUEUES = 8;

    private ServiceType() {}

    public static boolean isValid(int type) {
        return type >= FIRST && type <= LAST;
    }

    public static boolean isRealTime(int type) {
        return type >= FIRST && type < FIRST_NON_REAL_TIME;
    }

    /** Which of the eight queues a TYPE waits in. Control DLPDUs have the first to themselves. */
    public static int queueOf(int type) {
        return type >> 5;
    }
}
