package org.fieldwave.mac.slot;

import java.util.Arrays;

/** Slots whose places in a cycle are listed. */
final class UnevenGrid implements SlotGrid {
    private final long[] startsNs;
    private final long cycleNs;

    UnevenGrid(long[] startsNs, long cycleNs) {
        boolean rising = startsNs.length > 0 && startsNs[0] == 0;
        for (int n = 0; n < startsNs.length; n++) {
            rising &= startsNs[n] < (n + 1 < startsNs.length ? startsNs[n + 1] : cycleNs);
        }
        if (!rising) {
            throw new IllegalArgumentException(
                    Arrays.toString(startsNs) + " do not rise from 0 within a cycle of " + cycleNs + " ns");
        }
        this.startsNs = startsNs.clone();
        this.cycleNs = cycleNs;
    }

    @Override
    public long startNs(long asn) {
        return Math.floorDiv(asn, startsNs.length) * cycleNs + startsNs[Math.floorMod(asn, startsNs.length)];
    }

    @Override
    public long slotAt(long networkNs) {
        int found = Arrays.binarySearch(startsNs, Math.floorMod(networkNs, cycleNs));
        return Math.floorDiv(networkNs, cycleNs) * startsNs.length + (found >= 0 ? found : -found - 2);
    }
}
