package org.fieldwave.mac.autbus.plan;

import java.util.List;
import java.util.Optional;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;

/**
 * What the management node lays down for the whole bus (figure 62).
 *
 * @param lowerMode the default of the lower side band, in which the downlink subframe is sent
 * @param randomAccess the channel in which nodes without an address ask for one
 */
public record BusConfig(
        WorkingMode lowerMode, WorkingMode upperMode, int downlinkSymbols, int cycleFrames, Channel randomAccess) {
    public static final int PROTOCOL_VERSION = 1;
    public static final int MAX_CYCLE_FRAMES = 8;
    public static final int MIN_DOWNLINK_SYMBOLS = 2;
    public static final int MAX_DOWNLINK_SYMBOLS = 62;

    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;

    /** Puts random access in each frame, right after the downlink subframe, where that leaves room. */
    public static BusConfig of(WorkingMode lowerMode, WorkingMode upperMode, int downlinkSymbols, int cycleFrames) {
        int first = TransmitMode.SYNC_SYMBOLS + downlinkSymbols;
        WorkingMode mode = sturdiestSingleSymbolMode(lowerMode.transmitMode());
        Extent slot =
                first < SYMBOLS ? new Extent(SideBand.LOWER, mode, first, 1) : new Extent(SideBand.UPPER, mode, 0, 1);
        return new BusConfig(lowerMode, upperMode, downlinkSymbols, cycleFrames, randomAccess(SYMBOLS, List.of(slot)));
    }

    /** The slowest mode that needs no pilot symbol. */
    public static WorkingMode sturdiestSingleSymbolMode(TransmitMode transmitMode) {
        return WorkingMode.of(transmitMode).getFirst();
    }

    /** Reads a basic configuration DLPDU; empty if no bus can be like that. */
    public static Optional<BusConfig> read(Dlpdu in) {
        int modes = WorkingMode.ALL.size();
        if (in.get(Field.LOWER_MODE) >= modes || in.get(Field.UPPER_MODE) >= modes) {
            return Optional.empty();
        }
        BusConfig config = new BusConfig(
                WorkingMode.ALL.get(in.get(Field.LOWER_MODE)),
                WorkingMode.ALL.get(in.get(Field.UPPER_MODE)),
                in.get(Field.DOWNLINK_SYMBOLS),
                Math.max(1, in.get(Field.CYCLE_FRAMES)),
                randomAccess(Math.max(1, in.get(Field.PERIOD_SYMBOLS)), Extent.Slot.FIRST.read(in)));
        boolean sound = config.transmitMode().number() == in.get(Field.TRANSMIT_MODE)
                && config.upperMode.transmitMode() == config.transmitMode()
                && config.downlinkSymbols >= MIN_DOWNLINK_SYMBOLS
                && config.downlinkSymbols <= MAX_DOWNLINK_SYMBOLS
                && config.cycleFrames <= MAX_CYCLE_FRAMES
                && config.admits(config.randomAccess);
        return sound ? Optional.of(config) : Optional.empty();
    }

    /** Sets the fields that the basic configuration and the announcement share. */
    public DlpduWriter write(DlpduWriter out) {
        Extent.Slot.FIRST.write(out, randomAccess.extents().getFirst());
        return out.set(Field.TRANSMIT_MODE, transmitMode().number())
                .set(Field.UPPER_MODE, upperMode.number())
                .set(Field.LOWER_MODE, lowerMode.number())
                .set(Field.CYCLE_FRAMES, cycleFrames)
                .set(Field.PERIOD_SYMBOLS, randomAccess.periodSymbols());
    }

    /** Whether an announcement tells of this bus. */
    public boolean agreesWith(Dlpdu announcement) {
        return announcement.get(Field.LOWER_MODE) == lowerMode.number()
                && announcement.get(Field.UPPER_MODE) == upperMode.number()
                && Math.max(1, announcement.get(Field.CYCLE_FRAMES)) == cycleFrames;
    }

    public TransmitMode transmitMode() {
        return lowerMode.transmitMode();
    }

    public int cycleSymbols() {
        return cycleFrames * SYMBOLS;
    }

    public long cycleNs() {
        return cycleFrames * transmitMode().frameNs();
    }

    /** How many frames last at least this long. */
    public int framesIn(long ns) {
        return (int) Math.ceilDiv(ns, transmitMode().frameNs());
    }

    /** The downlink subframe, as the channel that it is. */
    public Channel downlink() {
        ResourceBlock block = ResourceBlock.downlink(lowerMode, downlinkSymbols);
        Extent extent = new Extent(SideBand.LOWER, lowerMode, block.firstSymbol(), block.symbols());
        return Channel.common(Channel.DOWNLINK, NodeId.MANAGER, NodeId.BROADCAST, SYMBOLS, List.of(extent));
    }

    /** Whether a channel is in this bus's transmit mode and keeps clear of the downlink subframe. */
    public boolean admits(Channel channel) {
        for (Extent extent : channel.extents()) {
            if (extent.mode().transmitMode() != transmitMode()
                    || extent.symbols() > channel.periodSymbols()
                    || extent.endSymbol() > cycleSymbols()) {
                return false;
            }
            for (int start = extent.firstSymbol(); start < cycleSymbols(); start += channel.periodSymbols()) {
                boolean clear = start % SYMBOLS >= TransmitMode.SYNC_SYMBOLS + downlinkSymbols
                        && start % SYMBOLS + extent.symbols() <= SYMBOLS;
                if (extent.band() == SideBand.LOWER && !clear) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Channel randomAccess(int periodSymbols, List<Extent> extents) {
        return Channel.common(Channel.RANDOM_ACCESS, NodeId.UNASSIGNED, NodeId.MANAGER, periodSymbols, extents);
    }
}
