package org.fieldwave.runtime.autbus;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.ofdm.AutbusTransmitter;
import org.fieldwave.runtime.transmit.Transmission;

/** Whole AUTBUS frames from one sender, the first at sample 0. */
public final class AutbusTransmission implements Transmission {
    /** A day in the shortest frames. */
    private static final long MOST_FRAMES = 86_400 * 2000;

    /** Gives the frames of a transmission, one after the other. */
    public interface Frames extends Closeable {
        TransmitMode transmitMode();

        long count();

        List<String> notes();

        /** What they hold, under the names of decode's summary. */
        default Map<String, Long> counts() {
            return Map.of("frames", count());
        }

        void fill(OutgoingFrame frame) throws IOException;
    }

    private final StreamInfo info;
    private final Frames frames;
    private final AutbusTransmitter transmitter;
    private final OutgoingFrame frame;
    private final Noise noise;
    private final double noisePower;
    private final float level;
    private final float[] symbolI;
    private final float[] symbolQ;
    private long symbols;
    private long samples;
    private int symbolFrom;
    private int symbolTo;

    private AutbusTransmission(StreamInfo info, Frames frames, OptionalDouble snrDb, long seed) {
        if (frames.count() > MOST_FRAMES) {
            throw new InputException("the blocks span " + frames.count() + " frames; the limit is " + MOST_FRAMES);
        }
        if (!(Math.abs(snrDb.orElse(0)) <= 200)) {
            throw new InputException("--snr must be from -200 to 200 dB");
        }
        this.info = info;
        this.frames = frames;
        transmitter = new AutbusTransmitter(info, frames.transmitMode());
        frame = new OutgoingFrame(frames.transmitMode());
        noise = new Noise(seed);
        double fullNoise = AutbusTransmitter.noisePower(info, snrDb.orElse(Double.POSITIVE_INFINITY));
        // Signal and noise together keep the signal's own room for peaks.
        double noisePerAxis = info.format().complex() ? fullNoise / 2 : fullNoise;
        level = (float)
                (AutbusTransmitter.FULL_BUS_RMS / Math.hypot(AutbusTransmitter.FULL_BUS_RMS, Math.sqrt(noisePerAxis)));
        noisePower = fullNoise * level * level;
        symbolI = new float[transmitter.maxSymbolSamples()];
        symbolQ = new float[symbolI.length];
    }

    /** Takes the frames over, and closes them. With an Es/N0, it adds white noise. */
    public static AutbusTransmission of(StreamInfo info, Frames frames, OptionalDouble snrDb, long seed)
            throws IOException {
        try {
            return new AutbusTransmission(info, frames, snrDb, seed);
        } catch (RuntimeException e) {
            frames.close();
            throw e;
        }
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    @Override
    public long sampleCount() {
        return info.sampleAt(frames.count() * frames.transmitMode().frameNs());
    }

    @Override
    public List<String> notes() {
        return frames.notes();
    }

    @Override
    public Map<String, Long> counts() {
        return frames.counts();
    }

    @Override
    public int render(float[] i, float[] q) throws IOException {
        int count = (int) Math.min(i.length, sampleCount() - samples);
        for (int at = 0; at < count; ) {
            if (symbolFrom == symbolTo) {
                nextSymbol();
            }
            int taken = Math.min(count - at, symbolTo - symbolFrom);
            System.arraycopy(symbolI, symbolFrom, i, at, taken);
            System.arraycopy(symbolQ, symbolFrom, q, at, taken);
            symbolFrom += taken;
            at += taken;
        }
        if (noisePower > 0) {
            addNoise(i, q, count);
        }
        samples += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        frames.close();
    }

    private void nextSymbol() throws IOException {
        int symbol = (int) (symbols % TransmitMode.SYMBOLS_PER_FRAME);
        if (symbol == 0) {
            frame.clear();
            if (symbols / TransmitMode.SYMBOLS_PER_FRAME < frames.count()) {
                frames.fill(frame);
            }
        }
        symbols++;
        symbolFrom = 0;
        symbolTo = transmitter.render(frame, symbol, symbolI, symbolQ, 0);
    }

    private void addNoise(float[] i, float[] q, int count) {
        for (int n = 0; n < count; n++) {
            i[n] *= level;
            q[n] *= level;
        }
        if (info.format().complex()) {
            noise.addTo(i, q, count, noisePower);
        } else {
            noise.addTo(i, count, noisePower);
        }
    }
}
