package org.fieldwave.ofdm.link;

import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;

/** Counts a receiver's blocks against the {@link Traffic} that was sent. */
public final class TrafficCheck implements CodeBlockHandler {
    private final Traffic traffic;
    private long right;
    private long wrong;
    private long bad;

    public TrafficCheck(long seed) {
        traffic = new Traffic(seed);
    }

    @Override
    public void onBlock(CodeBlock block) {
        if (!block.crcOk()) {
            bad++;
        } else if (traffic.matches(block)) {
            right++;
        } else {
            wrong++;
        }
    }

    public long right() {
        return right;
    }

    /** Blocks that passed their CRC and yet are not what was sent. */
    public long wrong() {
        return wrong;
    }

    /** Blocks that failed their CRC. */
    public long bad() {
        return bad;
    }
}
