package org.fieldwave.ofdm.code;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.ofdm.signal.Spectrum;

/** The known signals (7.7.2.6). The spectra are shared; do not change them. */
public final class Reference {
    private static final boolean[] BITS = Profile.CURRENT.reference().first(2 * TransmitMode.TM0.subcarriersPerBand());
    private static final List<Spectrum> LOWER = ofEachMode(SideBand.LOWER, 1, 1);
    private static final List<Spectrum> UPPER = ofEachMode(SideBand.UPPER, 1, 1);
    private static final List<Spectrum> FIRST_SYNC = ofEachMode(SideBand.LOWER, 2, Profile.CURRENT.syncBoost());

    private Reference() {}

    /** A pilot symbol, 1 or -1 on every subcarrier. That of the lower band is also the second sync symbol. */
    public static Spectrum of(TransmitMode mode, SideBand band) {
        return (band == SideBand.LOWER ? LOWER : UPPER).get(mode.number());
    }

    /** The first synchronization symbol, which leaves the odd subcarriers empty. */
    public static Spectrum firstSync(TransmitMode mode) {
        return FIRST_SYNC.get(mode.number());
    }

    private static List<Spectrum> ofEachMode(SideBand band, int spacing, float amplitude) {
        List<Spectrum> all = new ArrayList<>();
        for (TransmitMode mode : TransmitMode.values()) {
            Spectrum spectrum = new Spectrum(mode.subcarriersPerBand());
            for (int k = 0; k < spectrum.size(); k += spacing) {
                spectrum.re()[k] = BITS[band.index() * spectrum.size() + k] ? -amplitude : amplitude;
            }
            all.add(spectrum);
        }
        return List.copyOf(all);
    }
}
