package org.fieldwave.dsp.autbus;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A received code block (7.2.4) and what was measured of it. Blocks are reused, so a handler that keeps one must
 * {@link #copyFrom copy} it.
 */
public final class CodeBlock {
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[WorkingMode.MAX_BLOCK_OCTETS]);
    private WorkingMode mode = WorkingMode.B0;
    private boolean crcOk;
    private int correctedOctets;
    private long frame;
    private int symbol;
    private SideBand band = SideBand.LOWER;
    private int index;
    private long sample;
    private double arrivalNs;
    private float snrDb = Float.NaN;

    /** The block from index 0, without its CRC. Not to be trusted unless {@link #crcOk()}. */
    public DirectBuffer octets() {
        return octets;
    }

    public int length() {
        return mode.blockOctets();
    }

    /** For a block that fails its CRC, the likeliest mode. */
    public WorkingMode mode() {
        return mode;
    }

    public boolean crcOk() {
        return crcOk;
    }

    /** How many octets the Reed-Solomon decoder changed. */
    public int correctedOctets() {
        return correctedOctets;
    }

    /** The receiver's count of frames: 0 is the first of the stream, and frames that were missed count too. */
    public long frame() {
        return frame;
    }

    public int symbol() {
        return symbol;
    }

    public SideBand band() {
        return band;
    }

    /** 0, or 1 for the second block of a half-side band that holds two. */
    public int index() {
        return index;
    }

    /** Where the symbol begins, prefix included, by the synchronization signal and at the input's rate. */
    public long sample() {
        return sample;
    }

    /** When this sender's symbol began to arrive, on the receiver's clock, which is 0 at sample 0. */
    public double arrivalNs() {
        return arrivalNs;
    }

    /** Es/N0 on a subcarrier, over the side band; NaN if not measured. */
    public float snrDb() {
        return snrDb;
    }

    public byte[] toByteArray() {
        byte[] copy = new byte[length()];
        octets.getBytes(0, copy);
        return copy;
    }

    /** Takes {@link WorkingMode#blockOctets()} octets from {@code source}. */
    public CodeBlock content(WorkingMode mode, DirectBuffer source, int offset, boolean crcOk, int correctedOctets) {
        octets.putBytes(0, source, offset, mode.blockOctets());
        this.mode = mode;
        this.crcOk = crcOk;
        this.correctedOctets = correctedOctets;
        return this;
    }

    public CodeBlock place(long frame, int symbol, SideBand band, int index) {
        this.frame = frame;
        this.symbol = symbol;
        this.band = band;
        this.index = index;
        return this;
    }

    public CodeBlock measured(long sample, double arrivalNs, float snrDb) {
        this.sample = sample;
        this.arrivalNs = arrivalNs;
        this.snrDb = snrDb;
        return this;
    }

    public CodeBlock copyFrom(CodeBlock other) {
        return content(other.mode, other.octets, 0, other.crcOk, other.correctedOctets)
                .place(other.frame, other.symbol, other.band, other.index)
                .measured(other.sample, other.arrivalNs, other.snrDb);
    }
}
