package org.fieldwave.ofdm.channel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fieldwave.dsp.kernel.Simd.FLOATS;
import static org.fieldwave.dsp.kernel.Simd.LANES;

import jdk.incubator.vector.FloatVector;
import org.fieldwave.dsp.kernel.LaneSums;
import org.fieldwave.ofdm.signal.Spectrum;

/**
 * Fits a {@link SmoothBasis} to noisy values and keeps the terms that stand out of the noise. A clean cable is thus
 * averaged over the whole band, and one with echoes only as far as they allow.
 */
final class Smoother {
    private static final int TERMS_PER_CHECK = 8;

    /** Terms whose neighbourhood has less than this many times the noise are dropped. */
    private static final float LEAST_STRENGTH = 2;

    /** With fewer values than this left over to judge the noise by, the caller's guess makes up the number. */
    private static final int LEAST_SPARE_VALUES = 8;

    private final SmoothBasis basis;
    private final float[] termRe;
    private final float[] termIm;
    private final float[] energy;
    private final float[] sums = LaneSums.newBuffer(2);
    private int terms;
    private float total;
    private float roughness;
    private int roughValues;

    Smoother(SmoothBasis basis) {
        this.basis = basis;
        termRe = new float[basis.size()];
        termIm = new float[basis.size()];
        energy = new float[basis.size()];
    }

    /** Fits the values and returns the power of their noise. */
    float fit(Spectrum values, float likelyNoise) {
        total = values.meanPower() * values.size();
        float rest = total;
        terms = 0;
        boolean onlyNoiseLeft = false;
        while (terms < basis.size() && !onlyNoiseLeft) {
            float before = rest;
            for (int end = Math.min(basis.size(), terms + TERMS_PER_CHECK); terms < end; terms++) {
                project(values, terms);
                rest -= energy[terms];
            }
            float perValue = rest / (values.size() - terms);
            onlyNoiseLeft = perValue < 1.1f * likelyNoise && before - rest < 2 * TERMS_PER_CHECK * likelyNoise;
        }
        int smoothTerms = Math.min(terms, values.size() / 2 + 1);
        roughValues = values.size() - smoothTerms;
        roughness = rest;
        for (int term = smoothTerms; term < terms; term++) {
            roughness += energy[term];
        }
        int spare = values.size() - terms;
        int guessed = Math.max(0, LEAST_SPARE_VALUES - spare);
        // Rounding hides anything 60 dB below the total.
        float resolved = rest > 1e-6f * total ? rest : Math.min(1e-6f * total, spare * likelyNoise);
        float noise = (resolved + guessed * likelyNoise) / (spare + guessed);
        shrink(noise);
        return noise;
    }

    /** Whether the values hold more than noise, and than -33 dB, beyond the smoothest terms. */
    boolean isRough(float noise) {
        return roughness > noise * (LEAST_STRENGTH * roughValues + 4) + 5e-4f * total;
    }

    void writeAtPilots(Spectrum into) {
        write(basis.atPilots, into);
    }

    void writeEverywhere(Spectrum into) {
        write(basis.everywhere, into);
    }

    private void project(Spectrum values, int term) {
        float[] function = basis.atPilots[term];
        FloatVector re = broadcast(FLOATS, 0);
        FloatVector im = broadcast(FLOATS, 0);
        for (int k = 0; k < values.size(); k += LANES) {
            FloatVector weight = fromArray(FLOATS, function, k);
            re = fromArray(FLOATS, values.re(), k).fma(weight, re);
            im = fromArray(FLOATS, values.im(), k).fma(weight, im);
        }
        re.intoArray(sums, 0);
        im.intoArray(sums, LANES);
        LaneSums.fold(sums, 2);
        termRe[term] = sums[0];
        termIm[term] = sums[1];
        energy[term] = termRe[term] * termRe[term] + termIm[term] * termIm[term];
    }

    /** Wiener's weight, with each term's expected energy taken from its neighbourhood. The mean is left alone. */
    private void shrink(float noise) {
        for (int term = 1; term < terms; term++) {
            float sum = 0;
            int weights = 0;
            for (int other = Math.max(1, term - 2); other <= Math.min(terms - 1, term + 2); other++) {
                int weight = 3 - Math.abs(other - term);
                sum += weight * energy[other];
                weights += weight;
            }
            float gain = sum > LEAST_STRENGTH * noise * weights ? 1 - noise * weights / sum : 0;
            termRe[term] *= gain;
            termIm[term] *= gain;
        }
    }

    private void write(float[][] functions, Spectrum into) {
        into.clear();
        for (int term = 0; term < terms; term++) {
            if (termRe[term] != 0 || termIm[term] != 0) {
                add(functions[term], termRe[term], termIm[term], into);
            }
        }
    }

    private static void add(float[] function, float re, float im, Spectrum into) {
        for (int k = 0; k < into.size(); k += LANES) {
            FloatVector value = fromArray(FLOATS, function, k);
            value.fma(broadcast(FLOATS, re), fromArray(FLOATS, into.re(), k)).intoArray(into.re(), k);
            value.fma(broadcast(FLOATS, im), fromArray(FLOATS, into.im(), k)).intoArray(into.im(), k);
        }
    }
}
