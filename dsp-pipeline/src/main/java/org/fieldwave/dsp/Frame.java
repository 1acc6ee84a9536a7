package org.fieldwave.dsp;

import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A received frame as a modem hands it to a link layer: its octets, off-heap, and what was measured of it. Frames are
 * reused, so a handler that keeps one must {@link #copyFrom copy} it.
 */
public final class Frame {
    /** The value of {@link #channel()} when the frequency is not known. */
    public static final int UNKNOWN_CHANNEL = -1;

    private final UnsafeBuffer octets;
    private int length;
    private boolean checkOk;
    private int repairedSymbols;
    private int channel = UNKNOWN_CHANNEL;
    private long startSample;
    private long endSample;
    private long startNs;
    private float snrDb = Float.NaN;
    private float powerDbfs = Float.NaN;
    private float cfoHz = Float.NaN;

    public Frame(int capacityOctets) {
        octets = new UnsafeBuffer(ByteBuffer.allocateDirect(capacityOctets));
    }

    /** The frame from index 0, with its check sequence. */
    public DirectBuffer octets() {
        return octets;
    }

    public int length() {
        return length;
    }

    /** Whether the frame check sequence holds. */
    public boolean checkOk() {
        return checkOk;
    }

    /** How many doubtful symbols the modem changed to their runner-up to make the check hold. */
    public int repairedSymbols() {
        return repairedSymbols;
    }

    public int channel() {
        return channel;
    }

    /** The first sample of the preamble, at the input's rate. */
    public long startSample() {
        return startSample;
    }

    /** The sample after the frame's last. */
    public long endSample() {
        return endSample;
    }

    /** The start of the preamble on the receiver's clock, which is 0 at sample 0. */
    public long startNs() {
        return startNs;
    }

    /** Signal to noise in the modem's own bandwidth; NaN if not measured. */
    public float snrDb() {
        return snrDb;
    }

    /** Signal power, where 0 dB is a full-scale complex tone; NaN if not measured. */
    public float powerDbfs() {
        return powerDbfs;
    }

    /** The carrier's offset from the channel's centre; NaN if not measured. */
    public float cfoHz() {
        return cfoHz;
    }

    public byte[] toByteArray() {
        byte[] copy = new byte[length];
        octets.getBytes(0, copy);
        return copy;
    }

    public Frame content(DirectBuffer source, int offset, int length, boolean checkOk) {
        octets.putBytes(0, source, offset, length);
        this.length = length;
        this.checkOk = checkOk;
        repairedSymbols = 0;
        return this;
    }

    public Frame repaired(int symbols) {
        repairedSymbols = symbols;
        return this;
    }

    public Frame place(int channel, long startSample, long endSample, long startNs) {
        this.channel = channel;
        this.startSample = startSample;
        this.endSample = endSample;
        this.startNs = startNs;
        return this;
    }

    public Frame quality(float snrDb, float powerDbfs, float cfoHz) {
        this.snrDb = snrDb;
        this.powerDbfs = powerDbfs;
        this.cfoHz = cfoHz;
        return this;
    }

    public Frame copyFrom(Frame other) {
        return content(other.octets, 0, other.length, other.checkOk)
                .repaired(other.repairedSymbols)
                .place(other.channel, other.startSample, other.endSample, other.startNs)
                .quality(other.snrDb, other.powerDbfs, other.cfoHz);
    }
}
