package org.fieldwave.runtime.radio;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Stage;
import org.fieldwave.sdr.RadioSource;

/** Stores a radio's samples as they are. One thread reads and another writes, so a disk may pause for a while. */
public final class Recorder {
    private static final int BLOCK_SAMPLES = 1 << 16;

    private final UntilFailure source;
    private final Pipeline pipeline;
    private final AtomicLong samples = new AtomicLong();
    private final AtomicLong overruns = new AtomicLong();
    private volatile long lostSamples;

    private record Storing(RingLayout layout, int historySamples, List<Stage> stages) implements Chain {}

    /** The caller closes the writer and the radio. */
    public Recorder(RadioSource radio, RecordingWriter writer) {
        source = new UntilFailure(radio);
        RingLayout layout = RingLayout.live(
                2, radio.blockSamplesNear(BLOCK_SAMPLES), radio.info().rateHz());
        Stage store = Stage.serial("store", (block, _) -> store(block, writer));
        pipeline = new Pipeline(source, new Storing(layout, 0, List.of(store)));
    }

    /** Records until the source ends or {@link #stop} is called. If the radio fails, all that it gave is stored first. */
    public void run() throws IOException {
        try (source) {
            pipeline.run();
        }
    }

    /** Any thread may call this. */
    public void stop() {
        pipeline.stop();
    }

    /** How many samples have been stored so far. Any thread may ask. */
    public long samples() {
        return samples.get();
    }

    /** The gaps among the stored samples. */
    public long overruns() {
        return overruns.get();
    }

    public long lostSamples() {
        return lostSamples;
    }

    private void store(SampleBlock block, RecordingWriter writer) {
        try {
            writer.write(block);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (block.followsGap() && samples.get() > 0) {
            overruns.incrementAndGet();
        }
        lostSamples = block.endSample() - samples.addAndGet(block.count());
    }
}
