package org.fieldwave.runtime.receive;

import java.util.OptionalInt;
import org.fieldwave.dsp.InputException;

/**
 * What a {@link ReceiveRun} needs to know, whatever the modem.
 *
 * @param blockSamples empty for the modem's own choice
 * @param keepBad whether receptions that fail their check reach the outputs; they are counted either way
 * @param start the first sample, or packet of a capture, at which a reception may begin
 * @param count how many samples or packets from there on
 */
public record ReceiveSettings(int threads, OptionalInt blockSamples, boolean keepBad, long start, long count) {
    public static final int MAX_THREADS = 256;
    public static final int MIN_BLOCK_SAMPLES = 16;
    public static final int MAX_BLOCK_SAMPLES = 1 << 22;

    /** Beyond any input, and far enough from overflow that ranges and their margins can be added freely. */
    public static final long ALL = Long.MAX_VALUE / 4;

    public ReceiveSettings {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException("--threads must be from 1 to " + MAX_THREADS);
        }
        int block = blockSamples.orElse(MIN_BLOCK_SAMPLES);
        if (block < MIN_BLOCK_SAMPLES || block > MAX_BLOCK_SAMPLES) {
            throw new InputException("--block-size must be from " + MIN_BLOCK_SAMPLES + " to " + MAX_BLOCK_SAMPLES);
        }
        if (start < 0 || count < 0) {
            throw new InputException("--start and --count cannot be negative");
        }
        start = Math.min(start, ALL);
        count = Math.min(count, ALL);
    }

    /** Every good reception, on all cores. */
    public static ReceiveSettings defaults() {
        int cores = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
        return new ReceiveSettings(cores, OptionalInt.empty(), false, 0, ALL);
    }

    long end() {
        return start + count;
    }
}
