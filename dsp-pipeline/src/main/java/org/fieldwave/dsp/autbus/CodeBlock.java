package org.fieldwave.dsp.autbus;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A received code block (7.2.4) and what was measured of it. Blocks are reused, so a handler that keeps one must
 * {@link #copyFrom copy} it.
 */
public final class CodeBlock extends BlockPlace {
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[WorkingMode.MAX_BLOCK_OCTETS]);

    private boolean crcOk;
    private int correctedOctets;

    private int index;

    /** The block from index 0, without its CRC. Not to be trusted unless {@link #crcOk()}. */
    public DirectBuffer octets() {
        return octets;
    }

    public int length() {
        return mode.blockOctets();
    }

    public boolean crcOk() {
        return crcOk;
    }

    /** How many octets the Reed-Solomon decoder changed. */
    public int correctedOctets() {
        return correctedOctets;
    }

    /** 0, or 1 for the second block of a half-side band that holds two. */
    public int index() {
        return index;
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
