package org.fieldwave.mac.autbus.clock;

import org.fieldwave.dsp.autbus.TransmitMode;

/**
 * Where frames begin on a node's own clock, and what time it is on the bus. The synchronization signals give frequency
 * and phase; the management node says what time it was at the start of a frame, and how long the cable delays it.
 */
public final class BusClock {
    /** The line is fitted to about so many of the latest synchronization signals. */
    private static final int MEMORY = 32;

    /** A signal further than this from a settled line has come by another path. */
    private static final double STEP_NS = 150;

    private static final int SETTLED = 4;

    /** How a synchronization signal stood to the frames before it. */
    public enum Fit {
        ON_TIME,

        /** It is the same bus, but the delay has changed. */
        STEPPED,

        /** It belongs to another management node, or to one that has started again. */
        FOREIGN
    }

    /**
     * How well a node follows (9.2.2.3.3.2): the deviations of the synchronization signals from where they were due.
     *
     * @param lastSetNs the bus time at which the time was last set
     */
    public record Quality(long lastSetNs, long signals, double lastNs, double meanNs, double rmsNs) {}

    private final TransmitMode mode;
    private long anchorFrame;
    private double anchorNs;
    private double localFrameNs;
    private long signals = 1;
    private int fitted = 1;
    private double lastErrorNs;
    private double meanErrorNs;
    private double meanSquareNs2;
    private long triggerFrame;
    private long triggerTimeNs;
    private long delayNs;

    /** Starts with frame 0 at this local time, on a bus whose clock is that much faster. */
    public BusClock(TransmitMode mode, double startNs, double busPpm) {
        this.mode = mode;
        anchorNs = startNs;
        localFrameNs = mode.frameNs() / (1 + busPpm * 1e-6);
    }

    public TransmitMode mode() {
        return mode;
    }

    /** When a frame's synchronization signal arrives, on the local clock. A node sends by this too. */
    public double frameStartNs(long frame) {
        return anchorNs + (frame - anchorFrame) * localFrameNs;
    }

    public double symbolStartNs(long frame, int symbol) {
        return frameStartNs(frame) + symbol * localFrameNs / TransmitMode.SYMBOLS_PER_FRAME;
    }

    /** The frame whose start is nearest. */
    public long frameNear(double localNs) {
        return anchorFrame + Math.round((localNs - anchorNs) / localFrameNs);
    }

    /** How much faster the bus's clock runs than the local one. */
    public double busPpm() {
        return (mode.frameNs() / localFrameNs - 1) * 1e6;
    }

    public boolean isOnGrid(double startNs) {
        return Math.abs(startNs - frameStartNs(frameNear(startNs))) < mode.symbolNs() / 2;
    }

    /** Takes the arrival of a synchronization signal, by a least-squares line with a fading memory. */
    public Fit follow(double startNs) {
        long frames = frameNear(startNs) - anchorFrame;
        if (frames <= 0 || !isOnGrid(startNs)) {
            return Fit.FOREIGN;
        }
        double dueNs = frameStartNs(anchorFrame + frames);
        lastErrorNs = startNs - dueNs;
        boolean stepped = fitted >= SETTLED && Math.abs(lastErrorNs) > STEP_NS;
        fitted = stepped ? 1 : Math.min(fitted + 1, MEMORY);
        double weights = fitted * (fitted + 1.0);
        anchorFrame += frames;
        anchorNs = dueNs + 2 * (2 * fitted - 1) / weights * lastErrorNs;
        localFrameNs += stepped ? 0 : 6 / weights * lastErrorNs / frames;
        signals++;
        meanErrorNs += (lastErrorNs - meanErrorNs) / fitted;
        meanSquareNs2 += (lastErrorNs * lastErrorNs - meanSquareNs2) / fitted;
        return stepped ? Fit.STEPPED : Fit.ON_TIME;
    }

    /** Adds this much to the id of every frame. */
    public void renumber(long frames) {
        anchorFrame += frames;
    }

    /** Says what time it was at the management node when it began a frame: the trigger time of 8.3.1.4. */
    public void setTime(long frame, long timeNs) {
        triggerFrame = frame;
        triggerTimeNs = timeNs;
    }

    public void setDelayNs(long ns) {
        delayNs = ns;
    }

    /** The cable's delay from the management node. */
    public long delayNs() {
        return delayNs;
    }

    /** The bus time at which the management node begins a frame. */
    public long timeOfFrameNs(long frame) {
        return triggerTimeNs + (frame - triggerFrame) * mode.frameNs();
    }

    /** The bus time, in nanoseconds since 1970, by formula 15. */
    public long timeNs(long localNs) {
        return timeOfFrameNs(anchorFrame) + delayNs + Math.round((localNs - anchorNs) * mode.frameNs() / localFrameNs);
    }

    /** The first local time at which the bus time is this or more. */
    public long localNs(long timeNs) {
        return (long)
                Math.ceil(anchorNs + (timeNs - delayNs - timeOfFrameNs(anchorFrame)) * localFrameNs / mode.frameNs());
    }

    public Quality quality() {
        return new Quality(triggerTimeNs, signals, lastErrorNs, meanErrorNs, Math.sqrt(meanSquareNs2));
    }
}
