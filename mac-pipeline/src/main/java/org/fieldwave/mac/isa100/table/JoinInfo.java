package org.fieldwave.mac.isa100.table;

/**
 * What a router tells joining devices. A node advertises while it holds this row.
 *
 * @param timeoutExponent a join may take 2^n seconds
 * @param transmit where a joining device sends, in the advertised superframe
 * @param receive where it listens
 */
public record JoinInfo(int backoffExponent, int timeoutExponent, SlotRange transmit, SlotRange receive) implements Row {
    private static final int MOST_EXPONENT = 15;

    @Override
    public int index() {
        return 0;
    }

    public boolean fits(SuperframeRow superframe) {
        return transmit.fits(superframe)
                && receive.fits(superframe)
                && Math.max(backoffExponent, timeoutExponent) <= MOST_EXPONENT;
    }

    public long timeoutNs() {
        return Tai.SECOND_NS << timeoutExponent;
    }
}
