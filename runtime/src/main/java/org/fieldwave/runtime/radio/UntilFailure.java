package org.fieldwave.runtime.radio;

import java.io.IOException;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.jspecify.annotations.Nullable;

/**
 * Turns a radio's failure into the end of its stream, so that what was read is still decoded, stored and counted.
 * Closing throws the failure, and leaves the radio open.
 */
final class UntilFailure implements SampleSource {
    private final SampleSource source;
    private volatile @Nullable IOException failure;

    UntilFailure(SampleSource source) {
        this.source = source;
    }

    @Override
    public StreamInfo info() {
        return source.info();
    }

    @Override
    public boolean isLive() {
        return source.isLive();
    }

    @Override
    public boolean read(SampleBlock block) {
        try {
            return failure == null && source.read(block);
        } catch (IOException e) {
            failure = e;
            // The samples that the block had gathered by then are good.
            return block.count() > 0;
        }
    }

    @Override
    public void close() throws IOException {
        IOException known = failure;
        if (known != null) {
            throw known;
        }
    }
}
