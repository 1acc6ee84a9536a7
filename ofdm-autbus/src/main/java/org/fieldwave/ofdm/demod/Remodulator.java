package org.fieldwave.ofdm.demod;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.code.SymbolEncoder;
import org.fieldwave.ofdm.signal.Spectrum;

/** Rebuilds the points that were sent in the half-side bands that have decoded, once each. */
final class Remodulator {
    private final SideBand band;
    private final Map<WorkingMode, SymbolEncoder> encoders = new EnumMap<>(WorkingMode.class);
    private final Spectrum[] sent = new Spectrum[TransmitMode.SYMBOLS_PER_FRAME];
    private long builtSymbols;

    Remodulator(TransmitMode transmitMode, SideBand band) {
        this.band = band;
        WorkingMode.of(transmitMode).forEach(mode -> encoders.put(mode, new SymbolEncoder(mode)));
        Arrays.setAll(sent, _ -> new Spectrum(transmitMode.subcarriersPerBand()));
    }

    void beginFrame() {
        builtSymbols = 0;
    }

    Spectrum sent(HalfBand complete) {
        if ((builtSymbols & (1L << complete.symbol)) == 0) {
            WorkingMode mode = Objects.requireNonNull(complete.mode);
            SymbolEncoder encoder = Objects.requireNonNull(encoders.get(mode));
            for (int block = 0; block < mode.blocksPerSymbol(); block++) {
                encoder.put(block, complete.octets, block * mode.blockOctets());
            }
            encoder.writeTo(band, sent[complete.symbol]);
            builtSymbols |= 1L << complete.symbol;
        }
        return sent[complete.symbol];
    }
}
