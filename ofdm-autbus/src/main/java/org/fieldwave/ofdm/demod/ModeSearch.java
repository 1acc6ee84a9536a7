package org.fieldwave.ofdm.demod;

import java.util.List;
import java.util.Objects;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.channel.Channel;
import org.jspecify.annotations.Nullable;

/**
 * Tries working modes on the half-side bands of bursts until a CRC holds, the likeliest first: the scheduled mode, or
 * the one remembered from earlier frames. While the layout stays as it is, each is therefore decoded once.
 */
final class ModeSearch {
    /** After the first guess has failed, this many symbols of a burst stand for it. */
    private static final int PROBE_SYMBOLS = 6;

    private final List<HalfBand> halves;
    private final BlockDecoder decoder;

    /** Fastest first, since users choose the fastest that works. */
    private final List<WorkingMode> modes;

    private final @Nullable WorkingMode[] choices;

    ModeSearch(TransmitMode transmitMode, List<HalfBand> halves, BlockDecoder decoder) {
        this.halves = halves;
        this.decoder = decoder;
        modes = List.copyOf(WorkingMode.of(transmitMode).reversed());
        choices = new WorkingMode[halves.size()];
    }

    /** With {@code plannedOnly}, the schedule's word on the mode is final. */
    void run(boolean plannedOnly, Stopwatch stopwatch) {
        while (chooseAll(plannedOnly)) {
            for (int index = 0; index < modes.size(); index++) {
                submitAll(modes.get(index), stopwatch);
            }
            decoder.flush(stopwatch);
        }
    }

    private boolean chooseAll(boolean plannedOnly) {
        boolean any = false;
        for (int symbol = 0; symbol < choices.length; symbol++) {
            HalfBand half = halves.get(symbol);
            choices[symbol] = half.burst == null || half.isProven() ? null : choose(half, half.burst, plannedOnly);
            any |= choices[symbol] != null;
        }
        return any;
    }

    private @Nullable WorkingMode choose(HalfBand half, Burst burst, boolean plannedOnly) {
        if (burst.mode != null && (half.mode != burst.mode || isUntried(half, burst, burst.mode))) {
            return burst.mode;
        }
        // One pilot symbol means one mode, but a sender's resource blocks in carrier mode A may adjoin.
        boolean settled = burst.mode != null && burst.hasPilotSymbol;
        boolean waitsForProbes =
                burst.mode == null && half.mode != null && half.symbol > burst.firstSymbol + PROBE_SYMBOLS;
        if (settled || waitsForProbes) {
            return null;
        }
        WorkingMode expected = half.expectedMode();
        if (expected != null && isUntried(half, burst, expected)) {
            return expected;
        }
        for (int index = 0; index < modes.size() && !plannedOnly; index++) {
            if (isUntried(half, burst, modes.get(index))) {
                return modes.get(index);
            }
        }
        return null;
    }

    private static boolean isUntried(HalfBand half, Burst burst, WorkingMode mode) {
        return mode.hasPilotSymbol() == burst.hasPilotSymbol && (half.triedModes & (1 << mode.number())) == 0;
    }

    private void submitAll(WorkingMode mode, Stopwatch stopwatch) {
        for (int symbol = 0; symbol < choices.length; symbol++) {
            if (choices[symbol] == mode) {
                HalfBand half = halves.get(symbol);
                Channel channel = Objects.requireNonNull(half.burst).channel;
                half.triedModes |= 1 << mode.number();
                decoder.submit(half, mode, channel, channel.snr(), stopwatch);
            }
        }
    }
}
