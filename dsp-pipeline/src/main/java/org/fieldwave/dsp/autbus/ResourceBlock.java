package org.fieldwave.dsp.autbus;

/**
 * Consecutive symbols of one side band that one sender fills in one mode (7.2.2).
 *
 * @param symbols how many, the pilot symbol of carrier mode B included
 */
public record ResourceBlock(SideBand band, int firstSymbol, int symbols, WorkingMode mode) {
    public ResourceBlock {
        int firstData = firstSymbol + (mode.hasPilotSymbol() ? 1 : 0);
        int end = firstSymbol + symbols;
        boolean coversSync = band == SideBand.LOWER && firstData < TransmitMode.SYNC_SYMBOLS;
        if (firstSymbol < 0 || end <= firstData || end > TransmitMode.SYMBOLS_PER_FRAME || coversSync) {
            throw new IllegalArgumentException("no resource block in mode " + mode + " has " + symbols + " " + band
                    + " symbols from symbol " + firstSymbol);
        }
    }

    /** The downlink subframe (7.2.1). In carrier mode B the second synchronization symbol is its pilot. */
    public static ResourceBlock downlink(WorkingMode mode, int dataSymbols) {
        int pilots = mode.hasPilotSymbol() ? 1 : 0;
        return new ResourceBlock(SideBand.LOWER, TransmitMode.SYNC_SYMBOLS - pilots, dataSymbols + pilots, mode);
    }

    public int firstDataSymbol() {
        return firstSymbol + (mode.hasPilotSymbol() ? 1 : 0);
    }

    /** The symbol after the last. */
    public int endSymbol() {
        return firstSymbol + symbols;
    }

    public int codeBlocks() {
        return (endSymbol() - firstDataSymbol()) * mode.blocksPerSymbol();
    }

    /** What all of its code blocks carry together. */
    public int capacityOctets() {
        return codeBlocks() * mode.blockOctets();
    }
}
