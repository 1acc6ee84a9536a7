package org.fieldwave.runtime.receive;

import java.io.IOException;
import org.fieldwave.captures.io.Failures;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;

/** Counts the samples of a range as they are read. Leaves its source open. */
record MeteredSource(
        SampleSource source, String name, long fromSample, long toSample, Tally tally, StreamObserver observer)
        implements SampleSource {

    @Override
    public StreamInfo info() {
        return source.info();
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        try {
            if (!source.read(block)) {
                return false;
            }
        } catch (IOException e) {

            // A file that cannot be read is bad input, which spares the other files; a radio that fails ends the run.
            if (isLive()) {
                throw e;
            }
            throw Failures.unreadable(name, e);
        }
        long inRange = Math.min(block.endSample(), toSample) - Math.max(block.firstSample(), fromSample);
        tally.countSamples(Math.max(0, inRange), info().rateHz());
        observer.onSamples(block);
        return true;
    }

    @Override
    public boolean isLive() {
        return source.isLive();
    }

    @Override
    public void close() {}
}
