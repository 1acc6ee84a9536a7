package org.fieldwave.mac.autbus.link;

import java.util.Objects;
import java.util.function.BiConsumer;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.Unpacker;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.table.LinkError;
import org.jspecify.annotations.Nullable;

/** Follows a bus's synchronization signal, and looks for the basic configuration that says where its channels are. */
final class BusSearch implements Unpacker.Listener {
    private final BusNode node;
    private final BiConsumer<BusConfig, BusClock> onFound;
    private final Unpacker unpacker = new Unpacker(this);
    private @Nullable BusClock clock;
    private boolean found;
    private long syncFrame;

    BusSearch(BusNode node, BiConsumer<BusConfig, BusClock> onFound) {
        this.node = node;
        this.onFound = onFound;
    }

    /** The id of the latest frame whose signal was followed. */
    long syncFrame() {
        return syncFrame;
    }

    void restart() {
        clock = null;
        found = false;
    }

    /** Until a bus is found, any signal is taken up; after that, only that bus's. */
    BusClock.Fit onSync(TransmitMode mode, double startNs, double clockPpm) {
        BusClock.Fit fit = clock != null && clock.mode() == mode ? clock.follow(startNs) : BusClock.Fit.FOREIGN;
        if (fit == BusClock.Fit.FOREIGN) {
            if (found) {
                return fit;
            }
            clock = new BusClock(mode, startNs, clockPpm);
            unpacker.onGap();
            fit = BusClock.Fit.ON_TIME;
        }
        syncFrame = Objects.requireNonNull(clock).frameNear(startNs);
        return fit;
    }

    /** The downlink subframe is at least two symbols long, and what follows it in the lower band does no harm. */
    void onBlock(CodeBlock block) {
        if (!found && clock != null && block.band() == SideBand.LOWER) {
            unpacker.accept(block);
        }
    }

    @Override
    public void onDlpdu(Dlpdu dlpdu, BlockPlace place) {
        if (found || clock == null || dlpdu.type() != DlpduType.BASIC_CONFIGURATION || !dlpdu.isWellFormed()) {
            return;
        }
        BusConfig config = BusConfig.read(dlpdu).orElse(null);
        if (config == null
                || config.transmitMode() != clock.mode()
                || dlpdu.get(Field.VERSION) != BusConfig.PROTOCOL_VERSION) {
            node.count(LinkError.MALFORMED);
            return;
        }
        long frameShift = dlpdu.getLong(Field.FRAME_ID) - node.ear.frameOf(place);
        clock.renumber(frameShift);
        syncFrame += frameShift;
        found = true;
        onFound.accept(config, clock);
    }

    @Override
    public void onDamaged(Dlpdu dlpdu, BlockPlace place) {}
}
