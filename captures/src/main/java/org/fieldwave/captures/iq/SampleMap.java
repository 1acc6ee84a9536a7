package org.fieldwave.captures.iq;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.fieldwave.captures.io.ByteSource;
import org.fieldwave.captures.io.Region;
import org.fieldwave.dsp.SampleFormat;

/** Where each sample of a dataset lies. Samples come in runs, with header bytes between them. */
final class SampleMap {
    private final Dataset dataset;
    private final Consumer<String> warnings;
    private final AtomicBoolean warned = new AtomicBoolean();
    private final int strideBytes;
    private final long[] runSamples;
    private final long[] runOffsets;
    private final long sampleCount;
    private int runs;

    SampleMap(Dataset dataset, SampleFormat format, Consumer<String> warnings) {
        this.dataset = dataset;
        this.warnings = warnings;
        strideBytes = format.bytesPerSample() * dataset.channels().size();
        List<Capture> captures = dataset.captures();
        runSamples = new long[captures.size()];
        runOffsets = new long[captures.size()];
        Region bytes = dataset.bytes();
        long headerBytes = 0;
        long count = 0;
        boolean complete = true;
        for (Capture capture : captures) {
            long first = capture.firstSample();
            if (first > count) {
                complete = false;
                break;
            }
            headerBytes += capture.headerBytes();
            if (runs > 0 && runSamples[runs - 1] == first) {
                runOffsets[runs - 1] += capture.headerBytes();
            } else if (runs == 0 || capture.headerBytes() > 0) {
                runSamples[runs] = first;
                runOffsets[runs++] = bytes.offset() + headerBytes + first * strideBytes;
            }
            count = Math.max(first, (bytes.length() - headerBytes) / strideBytes);
        }
        sampleCount = bytes.isEndless() ? Long.MAX_VALUE : count;
        if (!bytes.isEndless() && (!complete || headerBytes + count * strideBytes != bytes.length())) {
            warnCutOff(count);
        } else if (count == 0) {
            warnings.accept(dataset.name() + " holds no samples");
        }
    }

    String name() {
        return dataset.name();
    }

    ByteSource source() {
        return dataset.bytes().source();
    }

    /** {@link Long#MAX_VALUE} if not known. */
    long sampleCount() {
        return sampleCount;
    }

    /** The bytes from one sample of a channel to its next. */
    int strideBytes() {
        return strideBytes;
    }

    /** Where the sample's first channel lies in the source. */
    long offsetOf(long sample) {
        int run = runOf(sample);
        long reachable = (Long.MAX_VALUE - runOffsets[run]) / strideBytes;
        return runOffsets[run] + Math.min(reachable, sample - runSamples[run]) * strideBytes;
    }

    /** The first sample after this one that header bytes precede. */
    long runEnd(long sample) {
        int next = runOf(sample) + 1;
        return next < runs ? runSamples[next] : sampleCount;
    }

    void warnCutOff(long wholeSamples) {
        if (!warned.getAndSet(true)) {
            warnings.accept(dataset.name() + " is cut off; its " + wholeSamples + " whole samples are used");
        }
    }

    private int runOf(long sample) {
        int found = Arrays.binarySearch(runSamples, 0, runs, sample);
        return found >= 0 ? found : -found - 2;
    }
}
