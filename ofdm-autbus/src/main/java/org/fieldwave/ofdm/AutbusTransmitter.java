package org.fieldwave.ofdm;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.kernel.Fft;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.code.Reference;
import org.fieldwave.ofdm.code.SymbolEncoder;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.ofdm.signal.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Makes the samples of one node, a symbol at a time (7.7.2.7): real or complex, at any rate that holds the signal.
 * Samples that hold only the lower side band leave the upper one out.
 *
 * <p>Sample 0 is the start of the first symbol. At any rate but the standard's own, a symbol's last few samples come
 * with the next symbol's, so a stream ends with a silent one.
 */
public final class AutbusTransmitter {
    /** The RMS of a full bus, of real samples or of I or Q. It leaves 16 dB for peaks. */
    public static final double FULL_BUS_RMS = 0.16;

    private final TransmitMode mode;
    private final Coverage coverage;
    private final Map<WorkingMode, SymbolEncoder> encoders = new EnumMap<>(WorkingMode.class);
    private final Fft fft;
    private final float amplitude;
    private final Spectrum points;
    private final Spectrum scaled;
    private final float[] symbolI;
    private final float[] symbolQ;
    private final @Nullable RateChanger rateChanger;
    private @Nullable Stopwatch stopwatch;

    /** Throws {@link InputException} if such samples cannot hold the signal. */
    public AutbusTransmitter(StreamInfo info, TransmitMode mode) {
        this.mode = mode;
        coverage = Coverage.of(info);
        WorkingMode.of(mode).forEach(working -> encoders.put(working, new SymbolEncoder(working)));
        fft = coverage.newFft(mode.fftSize());
        points = new Spectrum(mode.subcarriersPerBand());
        scaled = new Spectrum(points.size());
        amplitude = (float) (FULL_BUS_RMS
                * Math.sqrt(2.0 / (points.size() * coverage.bands().size())));
        symbolI = new float[mode.symbolSamples() / coverage.decimation()];
        symbolQ = new float[symbolI.length];
        boolean asItIs = coverage.isNative() && info.rateHz() == TransmitMode.SAMPLE_RATE_HZ;
        rateChanger = asItIs ? null : new RateChanger(coverage, symbolI.length);
    }

    /** The mean square of white noise that gives this Es/N0 on a subcarrier: of real samples, or of I and Q together. */
    public static double noisePower(StreamInfo info, double snrDb) {
        double bandHz = Coverage.of(info).bands().getLast().highHz() - SideBand.LOWER.lowHz();
        double perHz = FULL_BUS_RMS * FULL_BUS_RMS / bandHz * Math.pow(10, -snrDb / 10);
        return perHz * info.rateHz() * (info.format().complex() ? 2 : 0.5);
    }

    /** Has {@link #render} count its steps by name. */
    public void timeWith(Stopwatch next) {
        stopwatch = next;
    }

    /** The most samples that one call of {@link #render} writes. */
    public int maxSymbolSamples() {
        return (int) (mode.symbolSamples() * coverage.nominalRatio()) + 2;
    }

    /**
     * Writes the stream's next symbol to {@code i[at...]}, and to {@code q[at...]} unless the samples are real and at
     * the standard's rate.
     *
     * @return the number of samples
     */
    public int render(OutgoingFrame frame, int symbol, float[] i, float[] q, int at) {
        if (frame.transmitMode() != mode) {
            throw new IllegalArgumentException("a frame in " + frame.transmitMode() + " on a bus in " + mode);
        }
        if (rateChanger == null) {
            modulate(frame, symbol, i, q, at);
            return mode.symbolSamples();
        }
        modulate(frame, symbol, symbolI, symbolQ, 0);
        int count = rateChanger.process(symbolI, symbolQ, i, q, at);
        lap("resample");
        return count;
    }

    private void lap(String step) {
        if (stopwatch != null) {
            stopwatch.lap(step);
        }
    }

    private void modulate(OutgoingFrame frame, int symbol, float[] i, float[] q, int at) {
        boolean silent = true;
        for (int index = 0; index < coverage.bands().size(); index++) {
            SideBand band = coverage.bands().get(index);
            Spectrum content = contentOf(frame, band, symbol);
            if (content != null) {
                silent = false;
                scaled.clear();
                scaled.setSum(scaled, amplitude, content);
                fft.setBins(coverage.firstBin(band, mode.fftSize()), scaled.size(), scaled.re(), scaled.im());
            }
        }
        lap("encode");
        int prefix = fft.size() / 2;
        if (!silent) {
            fft.inverse(i, q, at + prefix);
        }
        addPrefix(i, at, silent);
        if (!coverage.isNative()) {
            addPrefix(q, at, silent);
        }
        lap("fft");
    }

    private void addPrefix(float[] samples, int at, boolean silent) {
        if (silent) {
            Arrays.fill(samples, at, at + symbolI.length, 0);
        } else {
            System.arraycopy(samples, at + fft.size(), samples, at, fft.size() / 2);
        }
    }

    private @Nullable Spectrum contentOf(OutgoingFrame frame, SideBand band, int symbol) {
        if (frame.hasSync() && band == SideBand.LOWER && symbol < TransmitMode.SYNC_SYMBOLS) {
            return symbol == 0 ? Reference.firstSync(mode) : Reference.of(mode, band);
        }
        ResourceBlock block = frame.blockAt(band, symbol);
        if (block == null) {
            return null;
        }
        if (symbol < block.firstDataSymbol()) {
            return Reference.of(mode, band);
        }
        SymbolEncoder encoder = Objects.requireNonNull(encoders.get(block.mode()));
        for (int index = 0; index < block.mode().blocksPerSymbol(); index++) {
            encoder.put(
                    index,
                    frame.octets(),
                    frame.offsetOf(block, symbol) + index * block.mode().blockOctets());
        }
        encoder.writeTo(band, points);
        return points;
    }
}
