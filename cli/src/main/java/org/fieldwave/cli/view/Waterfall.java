package org.fieldwave.cli.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.Fft;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.SampleDecoder;

/**
 * The spectrum of a stream over time, in a fixed number of columns, each the mean of a few short transforms. A file's
 * columns are merged in pairs whenever they run out, so it always shows whole; a live stream's scroll.
 */
final class Waterfall {
    private static final int BINS = 256;
    private static final int COLUMNS = 1024;
    private static final int LOOKS_PER_COLUMN = 4;
    private static final long LIVE_COLUMN_NS = 10_000_000;
    private static final double DB_PER_LEVEL = 0.5;

    private final StreamInfo info;
    private final boolean scrolls;
    private final SampleDecoder decoder;
    private final Fft fft = Fft.complex(BINS);
    private final IqBuffer look = new IqBuffer(BINS);
    private final float[] window = new float[BINS];
    private final float[] powers = new float[COLUMNS * BINS];
    private final int[] looks = new int[COLUMNS];
    private final ReentrantLock lock = new ReentrantLock();
    private long columnSamples;
    private long startSample = -1;
    private long nextLookSample;
    private int columns;

    Waterfall(StreamInfo info, boolean scrolls) {
        this.info = info;
        this.scrolls = scrolls;
        decoder = new SampleDecoder(info.format());
        columnSamples = Math.max(BINS, scrolls ? info.sampleAt(LIVE_COLUMN_NS) : 0);
        for (int n = 0; n < BINS; n++) {
            window[n] = (float) Math.pow(Math.sin(Math.PI * n / BINS), 2);
        }
    }

    /** Passes the block over, rather than wait, while the picture is being read. */
    void observe(SampleBlock block) {
        if (block.endSample() <= nextLookSample || !lock.tryLock()) {
            return;
        }
        try {
            startSample = startSample < 0 ? block.firstSample() : startSample;
            nextLookSample = Math.max(nextLookSample, block.firstSample());
            while (nextLookSample + BINS <= block.endSample()) {
                look(block, (int) (nextLookSample - block.firstSample()), columnOf(nextLookSample));
                nextLookSample += Math.max(BINS / 2, columnSamples / LOOKS_PER_COLUMN);
            }
        } finally {
            lock.unlock();
        }
    }

    private int columnOf(long sample) {
        while ((sample - startSample) / columnSamples >= COLUMNS) {
            if (scrolls) {
                scroll();
            } else {
                mergePairs();
            }
        }
        int column = (int) (Math.max(0, sample - startSample) / columnSamples);
        columns = Math.max(columns, column + 1);
        return column;
    }

    private void scroll() {
        int dropped = COLUMNS / 16;
        System.arraycopy(powers, dropped * BINS, powers, 0, (COLUMNS - dropped) * BINS);
        System.arraycopy(looks, dropped, looks, 0, COLUMNS - dropped);
        startSample += dropped * columnSamples;
        clearFrom(COLUMNS - dropped);
    }

    private void mergePairs() {
        for (int column = 0; column < COLUMNS / 2; column++) {
            looks[column] = looks[2 * column] + looks[2 * column + 1];
            for (int bin = 0; bin < BINS; bin++) {
                powers[column * BINS + bin] = powers[2 * column * BINS + bin] + powers[(2 * column + 1) * BINS + bin];
            }
        }
        columnSamples *= 2;
        clearFrom(COLUMNS / 2);
    }

    private void clearFrom(int column) {
        Arrays.fill(powers, column * BINS, powers.length, 0);
        Arrays.fill(looks, column, COLUMNS, 0);
        columns = column;
    }

    private void look(SampleBlock block, int at, int column) {
        Arrays.fill(look.q, 0);
        decoder.decode(block.space(), at, BINS, look.i, look.q, 0);
        for (int n = 0; n < BINS; n++) {
            look.i[n] *= window[n];
            look.q[n] *= window[n];
        }
        fft.forward(look.i, look.q, 0);
        fft.getBins(-BINS / 2, BINS, look.i, look.q);
        for (int bin = 0; bin < BINS; bin++) {
            powers[column * BINS + bin] += look.i[bin] * look.i[bin] + look.q[bin] * look.q[bin];
        }
        looks[column]++;
    }

    void describe(ObjectNode into) {
        float[] means;
        lock.lock();
        try {
            means = Arrays.copyOf(powers, columns * BINS);
            for (int n = 0; n < means.length; n++) {
                means[n] /= Math.max(1, looks[n / BINS]);
            }
            into.put("start_s", startSample / info.rateHz()).put("column_s", columnSamples / info.rateHz());
        } finally {
            lock.unlock();
        }
        double centerHz = info.centerHz().orElse(0);
        into.put("bins", BINS)
                .put("low_hz", centerHz - info.rateHz() / 2)
                .put("high_hz", centerHz + info.rateHz() / 2)
                .put("real", !info.format().complex())
                .put("levels", levels(means));
    }

    /** 255 is the strongest cell. */
    private static byte[] levels(float[] means) {
        float strongest = Float.MIN_NORMAL;
        for (float mean : means) {
            strongest = Math.max(strongest, mean);
        }
        byte[] levels = new byte[means.length];
        for (int n = 0; n < means.length; n++) {
            levels[n] = (byte) Math.max(0, 255 + 10 * Math.log10(means[n] / strongest) / DB_PER_LEVEL);
        }
        return levels;
    }
}
