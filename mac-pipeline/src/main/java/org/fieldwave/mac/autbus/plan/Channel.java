package org.fieldwave.mac.autbus.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.frame.ServiceType;

/**
 * A data transmission channel (8.1.2.4): half-side bands that one node fills once a period.
 *
 * @param id a node's default channel has its node id; the others count from {@link #FIRST_DEDICATED}
 * @param revision counts updates, modulo 16
 * @param receiver the node or group that listens, besides the management node
 * @param serviceType the TYPE that it carries; a node has at most one channel for each
 * @param endFrame the first frame in which it no longer exists
 */
public record Channel(
        int id,
        int revision,
        int sender,
        int receiver,
        int serviceType,
        int periodSymbols,
        List<Extent> extents,
        long endFrame) {
    public static final int FIRST_DEDICATED = 0x100;
    public static final int LAST_DEDICATED = 0xFFFE;

    /** In an application: no channel yet. */
    public static final int NONE = 0xFFFF;

    /** The two channels that no allocation names have ids that no DLPDU can hold. */
    public static final int DOWNLINK = -1;

    public static final int RANDOM_ACCESS = -2;

    public static final int MAX_USES = 512;
    public static final long FOREVER = Long.MAX_VALUE;

    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;

    /**
     * One of a channel's resource blocks.
     *
     * @param opensPeriod whether it is the first of its period, before which cyclic data is sampled
     */
    public record Turn(int frameInCycle, ResourceBlock block, boolean opensPeriod) {}

    public Channel {
        extents = List.copyOf(extents);
    }

    static Channel common(int id, int sender, int receiver, int periodSymbols, List<Extent> extents) {
        return new Channel(id, 0, sender, receiver, ServiceType.ANY, periodSymbols, extents, FOREVER);
    }

    /** RT_Attr: for how many periods it lasts from this frame on, or 0 if for ever. */
    public long usesFrom(long frame) {
        return endFrame == FOREVER
                ? 0
                : Math.clamp(Math.ceilDiv((endFrame - frame) * SYMBOLS, periodSymbols), 1, MAX_USES);
    }

    public boolean isDefault() {
        return id == sender;
    }

    /** Its resource blocks in a cycle, in the order in which they are filled: by frame, first symbol and band. */
    public List<Turn> turns(int cycleFrames) {
        List<Turn> turns = new ArrayList<>();
        int cycleSymbols = cycleFrames * SYMBOLS;
        for (Extent extent : extents) {
            for (int start = extent.firstSymbol(); start < cycleSymbols; start += periodSymbols) {
                int end = Math.min(start + extent.symbols(), cycleSymbols);
                for (int at = start; at < end; at = (at / SYMBOLS + 1) * SYMBOLS) {
                    int symbols = Math.min(end - at, SYMBOLS - at % SYMBOLS);
                    if (symbols > (extent.mode().hasPilotSymbol() ? 1 : 0)) {
                        ResourceBlock block = new ResourceBlock(extent.band(), at % SYMBOLS, symbols, extent.mode());
                        turns.add(new Turn(at / SYMBOLS, block, at == start && extent.equals(extents.getFirst())));
                    }
                }
            }
        }
        turns.sort(Comparator.comparingInt(Turn::frameInCycle)
                .thenComparingInt(turn -> turn.block.firstSymbol())
                .thenComparing(turn -> turn.block.band()));
        return turns;
    }

    public int octetsPerCycle(int cycleFrames) {
        return turns(cycleFrames).stream()
                .mapToInt(turn -> turn.block.capacityOctets())
                .sum();
    }
}
