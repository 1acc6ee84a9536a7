package org.fieldwave.perf.sweep;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.Cable;
import org.fieldwave.dsp.model.CableFilter;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.AutbusReceiver;
import org.fieldwave.ofdm.link.Conditions;
import org.fieldwave.ofdm.link.SimulatedBus;
import org.fieldwave.ofdm.link.TrafficCheck;
import org.fieldwave.runtime.receive.Tally;

/**
 * The test layout through a cable and noise, into a receiver that is told nothing of it. The ratio is Es/N0 on a
 * subcarrier before the cable's loss.
 *
 * @param conditions all but their SNR and seed
 */
public record AutbusLink(WorkingMode mode, List<SideBand> bands, Optional<Cable> cable, Conditions conditions)
        implements Link {
    /**
     * Where 1 % of blocks are lost in white noise with known timing and channel, max-log soft bits and libfec's
     * decoders, in the order of the modes. Good to about 0.2 dB.
     */
    private static final List<Double> IDEAL_DB = List.of(
            11.6, 14.4, 21.2, 11.9, 14.4, 21.2, 15.3, 21.7, 15.0, 21.9, 7.0, 11.7, 14.4, 21.3, 7.0, 11.9, 14.4, 21.3,
            14.7, 21.8, 14.9, 22.0);

    private static final long BATCH_NS = 32_000_000;

    public AutbusLink {
        // A cable that cannot be modelled is refused here, not on a worker's thread.
        cable.ifPresent(path -> CableFilter.requireFit(path, TransmitMode.SAMPLE_RATE_HZ));
    }

    /** The ratio at which an ideal receiver loses 1 % of the blocks, without a cable. */
    public double idealDb() {
        return IDEAL_DB.get(mode.number());
    }

    @Override
    public String ratioName() {
        return "Es/N0";
    }

    @Override
    public String unitName() {
        return "blocks";
    }

    @Override
    public int batchSize() {
        return (int) (BATCH_NS / mode.transmitMode().frameNs()) * blocksPerFrame();
    }

    @Override
    public Tally send(double snrDb, int count, long seed) throws IOException {
        SimulatedBus bus = new SimulatedBus(
                SampleFormat.RF32,
                List.of(new SimulatedBus.Sender(resources(), cable)),
                Math.ceilDiv(count, blocksPerFrame()),
                new Conditions(snrDb, conditions.clockPpm(), conditions.carrier(), conditions.impulses(), seed));
        TrafficCheck check = new TrafficCheck(seed);
        // Frames keep their numbers even if the first is missed.
        AutbusReceiver.Options options = new AutbusReceiver.Options(OptionalDouble.of(0), Schedule.UNKNOWN);
        RingLayout layout = RingLayout.of(1, AutbusReceiver.blockSamples(bus.info()));
        new Pipeline(bus, new AutbusReceiver(bus.info(), options, layout, check)).run();
        return new Tally(bus.blocksSent(), bus.blocksSent() - check.right(), check.wrong());
    }

    @Override
    public OptionalDouble idealErrorRate(double snrDb) {
        return OptionalDouble.empty();
    }

    private List<ResourceBlock> resources() {
        return Schedule.testLayout(mode).blocksOf(0).stream()
                .filter(resource -> bands.contains(resource.band()))
                .toList();
    }

    private int blocksPerFrame() {
        return resources().stream().mapToInt(ResourceBlock::codeBlocks).sum();
    }
}
