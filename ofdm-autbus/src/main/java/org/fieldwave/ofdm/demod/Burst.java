package org.fieldwave.ofdm.demod;

import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.channel.Channel;
import org.fieldwave.ofdm.code.Profile;
import org.fieldwave.ofdm.signal.Spectrum;
import org.jspecify.annotations.Nullable;

/** Half-side bands that one sender filled, as the receiver sees them; usually a resource block. */
final class Burst {
    final Channel channel;

    /** The mean of the pilots so far, in carrier mode A. */
    final Spectrum comb;

    boolean hasPilotSymbol;
    int firstSymbol;
    int dataSymbols;
    int lastSymbol;

    /** In carrier mode A, the summed power by which the symbols' pilots differ from their mean. */
    float combScatter;

    /** Which of the delays that the pilots allow is being tried. */
    int delayGuess;

    /** The first mode that a CRC proved. */
    @Nullable
    WorkingMode mode;

    Burst(int subcarriers) {
        channel = new Channel(subcarriers);
        comb = new Spectrum(subcarriers / Profile.PILOT_SPACING);
    }

    void begin(int symbol, boolean pilotSymbol) {
        hasPilotSymbol = pilotSymbol;
        firstSymbol = symbol;
        lastSymbol = symbol;
        dataSymbols = 0;
        combScatter = 0;
        delayGuess = 0;
        mode = null;
    }

    void add(HalfBand half) {
        half.burst = this;
        half.triedModes = 0;
        lastSymbol = half.symbol;
        dataSymbols++;
    }
}
