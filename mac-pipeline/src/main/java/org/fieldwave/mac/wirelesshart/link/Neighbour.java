package org.fieldwave.mac.wirelesshart.link;

/** What a node knows of another that it has heard, or has links to. */
public final class Neighbour {
    private static final int UNHEARD_DBM = -128;
    private static final float LEVEL_SMOOTHING = 0.125f;

    private final int nickname;
    private float levelDbm = UNHEARD_DBM;
    private boolean reported;
    boolean timeSource;
    boolean linked;
    boolean transmitLinked;

    /** Whether its silence is being timed. */
    boolean watched;
    /** Whether it has been reported silent, and still is. */
    boolean down;

    long lastContactNs;
    int sent;
    int failed;
    int received;

    Neighbour(int nickname) {
        this.nickname = nickname;
    }

    public int nickname() {
        return nickname;
    }

    public int levelDbm() {
        return Math.round(levelDbm);
    }

    public boolean wasHeard() {
        return levelDbm > UNHEARD_DBM;
    }

    /** Whether it is heard so weakly that most long frames are lost. */
    public boolean isPoor() {
        return levelDbm < Search.POOR_LEVEL_DBM;
    }

    public boolean isTimeSource() {
        return timeSource;
    }

    /** Whether a normal link leads to or from it. */
    public boolean isLinked() {
        return linked;
    }

    public int sent() {
        return sent;
    }

    public int failed() {
        return failed;
    }

    public int received() {
        return received;
    }

    /** Whether it has been heard, and the manager not yet told. */
    public boolean isNews() {
        return wasHeard() && !reported;
    }

    public void markReported() {
        reported = true;
    }

    /** Starts the counts for the next health report. */
    public void resetCounts() {
        sent = 0;
        failed = 0;
        received = 0;
    }

    void hear(int dbm) {
        levelDbm = wasHeard() ? levelDbm + LEVEL_SMOOTHING * (dbm - levelDbm) : Math.clamp(dbm, UNHEARD_DBM + 1, 0);
    }

    /** A frame has passed in each direction. */
    void contact(long nowNs) {
        lastContactNs = nowNs;
        watched = true;
        down = false;
    }

    /** If it is heard again, that will be news. */
    void lose(long nowNs) {
        lastContactNs = nowNs;
        down = true;
        watched = false;
        reported = false;
        levelDbm = UNHEARD_DBM;
    }
}
