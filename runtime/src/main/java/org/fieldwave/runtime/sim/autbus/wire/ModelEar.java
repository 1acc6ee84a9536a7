package org.fieldwave.runtime.sim.autbus.wire;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.Cable;
import org.jspecify.annotations.Nullable;

/**
 * A model of the receiver, for the frame medium. It follows one management node's synchronization signal, and loses a
 * code block to chance, to a collision, to the cable's loss, or to a delay longer than the prefix.
 */
final class ModelEar {
    private static final double TIMING_NOISE_NS = 2;
    private static final double PPM_NOISE = 0.5;

    /** It lets go of a signal that has been missing for so many frames. */
    private static final double HOLD_FRAMES = 2.5;

    private static final double[] LOSS_DB_PER_METRE = SideBand.BOTH.stream()
            .mapToDouble(band -> -20
                    * Math.log10(Cable.twistedPair(1)
                            .gainAt((band.lowHz() + band.highHz()) / 2)
                            .magnitude()))
            .toArray();

    private final Drop drop;
    private final Backbone backbone;
    private final Wire.Conditions conditions;
    private final RandomGenerator random;
    private final CodeBlockHandler handler;
    private final CodeBlock received = new CodeBlock();
    private Schedule schedule = Schedule.UNKNOWN;

    /** A bit for each symbol that is wanted, by frame of the cycle and band. */
    private long[] wanted = {-1, -1};

    private @Nullable Drop followed;
    private double frameArrivalNs = Double.NEGATIVE_INFINITY;
    private long frame = -1;

    ModelEar(
            Drop drop,
            Backbone backbone,
            Wire.Conditions conditions,
            RandomGenerator random,
            CodeBlockHandler handler) {
        this.drop = drop;
        this.backbone = backbone;
        this.conditions = conditions;
        this.random = random;
        this.handler = handler;
    }

    void expect(Schedule next) {
        schedule = next;
        wanted = new long[2 * next.cycle().size()];
        Arrays.fill(wanted, next.exclusive() ? 0 : -1);
        for (int n = 0; n < next.cycle().size(); n++) {
            for (ResourceBlock block : next.cycle().get(n)) {
                wanted[2 * n + block.band().index()] |= maskOf(block);
            }
        }
    }

    void onSync(Burst sync) {
        double wayM = backbone.wayM(sync.sender.metres(), drop.metres());
        if (conditions.snrDb() - wayM * LOSS_DB_PER_METRE[0] < 0) {
            return;
        }
        double arrivalNs = sync.frameStartNs + Backbone.delayNs(wayM);
        double frames = (arrivalNs - frameArrivalNs) / sync.mode.frameNs();
        double ppm = (sync.rate / drop.rate() - 1) * 1e6 + PPM_NOISE * random.nextGaussian();
        if (sync.sender.is(followed) || sync.sender.is(drop) || frames > HOLD_FRAMES) {
            if (followed != null) {
                handler.onFrameEnd(frame);
            }
            frame += followed == null ? 1 : Math.max(1, Math.round(frames));
            followed = sync.sender;
            frameArrivalNs = arrivalNs;
            handler.onFrameStart(frame, sync.mode, stamp(arrivalNs), ppm);
        } else if (drop.is(followed)) {
            handler.onFrameStart(-1, sync.mode, stamp(arrivalNs), ppm);
        }
    }

    void onBlocks(Burst burst, ResourceBlock block, List<Burst> overlapping) {
        int place = 2 * Math.floorMod(frame - schedule.firstFrame(), wanted.length / 2)
                + block.band().index();
        if ((wanted[place] & maskOf(block)) == 0 || drop.is(burst.sender)) {
            return;
        }
        double wayM = backbone.wayM(burst.sender.metres(), drop.metres());
        double lateNs = burst.frameStartNs + Backbone.delayNs(wayM) - frameArrivalNs;
        if (!(Math.abs(lateNs) < burst.mode.symbolNs())) {
            return;
        }
        WorkingMode mode = block.mode();
        float snrDb = (float)
                (conditions.snrDb() - wayM * LOSS_DB_PER_METRE[block.band().index()]);
        boolean readable = snrDb >= neededSnrDb(mode) && Math.abs(lateNs) < burst.mode.symbolNs() / 3;
        int offset = 0;
        for (int symbol = block.firstDataSymbol(); symbol < block.endSymbol(); symbol++) {
            boolean clear = readable && !collides(burst, symbol, overlapping);
            double arrivalNs = stamp(burst.symbolStartNs(symbol) + Backbone.delayNs(wayM));
            for (int index = 0; index < mode.blocksPerSymbol(); index++, offset += mode.blockOctets()) {
                boolean good = clear && (conditions.loss() == 0 || random.nextDouble() >= conditions.loss());
                handler.onBlock(received.content(mode, burst.octets, offset, good, 0)
                        .place(frame, symbol, block.band(), index)
                        .measured(0, arrivalNs, snrDb));
            }
        }
    }

    private boolean collides(Burst burst, int symbol, List<Burst> overlapping) {
        return !overlapping.isEmpty()
                && overlapping.stream()
                        .anyMatch(other -> other.disturbs(burst, symbol, symbol + 1)
                                && Double.isFinite(backbone.wayM(other.sender.metres(), drop.metres())));
    }

    private double stamp(double trueNs) {
        return drop.localNs(trueNs) + TIMING_NOISE_NS * random.nextGaussian();
    }

    /** About where the modem loses 1 % of its blocks. */
    private static double neededSnrDb(WorkingMode mode) {
        return switch (mode.codeRate()) {
            case HALF -> mode.bitsPerPoint() == 4 ? 8 : 13;
            case TWO_THIRDS -> 16;
            case THREE_QUARTERS -> 23;
        };
    }

    private static long maskOf(ResourceBlock block) {
        return -1L >>> (Long.SIZE - block.symbols()) << block.firstSymbol();
    }
}
