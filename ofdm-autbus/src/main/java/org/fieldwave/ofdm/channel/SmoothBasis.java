package org.fieldwave.ofdm.channel;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fieldwave.dsp.kernel.Simd;

/**
 * Orthonormal functions across a side band, from smooth to rough: 1, x and x squared, then cosines. The powers spare
 * the cosines the band's edges, so a cable's tilt takes a handful of terms, and an echo a few more near its delay.
 */
final class SmoothBasis {
    /** Enough for echoes 5 microseconds from the main path. */
    private static final int MOST_FUNCTIONS = 160;

    private static final int POWERS = 3;
    private static final Map<List<Integer>, SmoothBasis> SHARED = new ConcurrentHashMap<>();

    /** Each function where the pilots are, and on every subcarrier; padded like a spectrum. */
    final float[][] atPilots;

    final float[][] everywhere;

    private SmoothBasis(int subcarriers, int firstPilot, int spacing) {
        int pilots = subcarriers / spacing;
        int count = Math.min(MOST_FUNCTIONS, pilots * 4 / 5);
        double[][] functions = new double[count][subcarriers];
        atPilots = new float[count][pilots + Simd.MAX_LANES];
        everywhere = spacing == 1 ? atPilots : new float[count][subcarriers + Simd.MAX_LANES];
        for (int order = 0; order < count; order++) {
            double[] function = functions[order];
            for (int k = 0; k < subcarriers; k++) {
                double x = (k - firstPilot + spacing / 2.0) / subcarriers;
                function[k] =
                        order < POWERS ? Math.pow(2 * x - 1, order) : Math.cos(Math.PI * (order - POWERS + 1) * x);
            }
            // Even and odd functions are orthogonal already. A second pass removes what rounding left of the first.
            for (int pass = 0; pass < 2; pass++) {
                for (int lower = order - 1; lower >= 0; lower--) {
                    if (isOdd(lower) == isOdd(order)) {
                        subtract(function, functions[lower], dot(function, functions[lower], firstPilot, spacing));
                    }
                }
            }
            double norm = Math.sqrt(dot(function, function, firstPilot, spacing));
            for (int k = 0; k < subcarriers; k++) {
                function[k] /= norm;
                everywhere[order][k] = (float) function[k];
            }
            for (int pilot = 0; pilot < pilots; pilot++) {
                atPilots[order][pilot] = (float) function[firstPilot + pilot * spacing];
            }
        }
    }

    static SmoothBasis of(int subcarriers, int firstPilot, int spacing) {
        return SHARED.computeIfAbsent(
                List.of(subcarriers, firstPilot, spacing), _ -> new SmoothBasis(subcarriers, firstPilot, spacing));
    }

    int size() {
        return atPilots.length;
    }

    private static boolean isOdd(int order) {
        return order % 2 == 1;
    }

    private static double dot(double[] a, double[] b, int first, int spacing) {
        double sum = 0;
        for (int k = first; k < a.length; k += spacing) {
            sum += a[k] * b[k];
        }
        return sum;
    }

    private static void subtract(double[] from, double[] function, double share) {
        for (int k = 0; k < from.length; k++) {
            from[k] -= share * function[k];
        }
    }
}
