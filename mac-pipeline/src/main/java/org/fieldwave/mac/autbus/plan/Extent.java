package org.fieldwave.mac.autbus.plan;

import java.util.List;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;

/**
 * Consecutive half-side bands in one working mode: a symbol resource block of table 75. It may run on into the next
 * frame, where it is sent as a resource block of its own.
 *
 * @param firstSymbol counted from the start of the cycle
 */
public record Extent(SideBand band, WorkingMode mode, int firstSymbol, int symbols) {
    /** The four fields that hold an extent in a DLPDU. */
    enum Slot {
        FIRST(Field.BANDS, Field.MODE, Field.FIRST_SYMBOL, Field.SYMBOLS),
        SECOND(Field.BANDS_2, Field.MODE_2, Field.FIRST_SYMBOL_2, Field.SYMBOLS_2);

        private static final int UPPER_FLAG = 1;
        private static final int LOWER_FLAG = 2;

        private final Field bands;
        private final Field mode;
        private final Field firstSymbol;
        private final Field symbols;

        Slot(Field bands, Field mode, Field firstSymbol, Field symbols) {
            this.bands = bands;
            this.mode = mode;
            this.firstSymbol = firstSymbol;
            this.symbols = symbols;
        }

        void write(DlpduWriter out, Extent extent) {
            out.set(bands, extent.band == SideBand.UPPER ? UPPER_FLAG : LOWER_FLAG)
                    .set(mode, extent.mode.number())
                    .set(firstSymbol, extent.firstSymbol)
                    .set(symbols, extent.symbols);
        }

        /** One extent for each side band that is flagged; none if the fields make no sense. */
        List<Extent> read(Dlpdu in) {
            if (in.get(mode) >= WorkingMode.ALL.size() || in.get(symbols) == 0) {
                return List.of();
            }
            return SideBand.BOTH.stream()
                    .filter(band -> (in.get(bands) & (band == SideBand.UPPER ? UPPER_FLAG : LOWER_FLAG)) != 0)
                    .map(band ->
                            new Extent(band, WorkingMode.ALL.get(in.get(mode)), in.get(firstSymbol), in.get(symbols)))
                    .toList();
        }
    }

    public int endSymbol() {
        return firstSymbol + symbols;
    }
}
