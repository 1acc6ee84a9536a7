package org.fieldwave.runtime.sim.air;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.oqpsk.OqpskReceiver;
import org.fieldwave.runtime.radio.WarmUp;
import org.fieldwave.runtime.sim.world.Driver;
import org.fieldwave.runtime.sim.world.LiveSetup;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.runtime.wpan.WpanRehearsal;
import org.fieldwave.sdr.BurstSender;
import org.fieldwave.sdr.Hopper;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.fieldwave.sdr.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * The real air, through one radio. The count of received samples is the clock. One thread reads, demodulates, runs the
 * nodes and queues their bursts, which is what lets an acknowledgement go out within a millisecond.
 */
final class LiveAir implements Air, Driver, FrameHandler {
    private static final double DEFAULT_RATE_HZ = 4e6;
    private static final double CHANNEL_WIDTH_HZ = 3e6;
    private static final long BLOCK_NS = 64_000;

    private final World world;
    private final LiveSetup setup;
    private final Monitor monitor;
    private final LiveRadio.Statistics statistics = new LiveRadio.Statistics();
    private List<Integer> channels = IntStream.rangeClosed(OqpskPhy.FIRST_CHANNEL, OqpskPhy.LAST_CHANNEL)
            .boxed()
            .toList();
    private @Nullable Streams streams;
    private @Nullable LiveRadio transceiver;
    private String owner = "";
    private Network network = _ -> false;
    private long overruns;

    /** @param wide whether the band holds every channel; if not, the radio is retuned for each */
    record Streams(Radio radio, StreamInfo info, BurstSender sender, Hopper hopper, boolean wide) {}

    LiveAir(World world, LiveSetup setup) {
        this.world = world;
        this.setup = setup;
        // The scenario's model of the air is checked like the rest of it, and then has no say.
        var _ = new Band(world);
        monitor = new Monitor(world);
        world.ledger().addFigure("overruns", () -> overruns);
        statistics.addTo(world.ledger());
        world.driveBy(this);
    }

    @Override
    public void useOnly(List<Integer> used) {
        channels = used.stream().sorted().distinct().toList();
    }

    @Override
    public Transceiver newTransceiver(Station station) {
        if (transceiver != null) {
            throw new InputException(owner + " and " + station.name()
                    + " each need a radio of their own; start one run, with its own --device, for each");
        }
        LiveRadio radio = new LiveRadio(world, Objects.requireNonNull(streams), monitor, statistics);
        transceiver = radio;
        owner = station.name();
        station.onPowerLoss(() -> {
            radio.powerDown();
            transceiver = null;
        });
        return radio;
    }

    @Override
    public void drive(Network driven) throws IOException {
        network = driven;
        Radio radio = setup.radio();
        radio.abilities().requireSlotTiming();
        double lowestHz = OqpskPhy.centerHz(channels.getFirst());
        double highestHz = OqpskPhy.centerHz(channels.getLast());
        double rateHz = world.options().rateHz().orElse(DEFAULT_RATE_HZ);
        OqpskPhy.requireRate(rateHz);
        boolean spans = highestHz - lowestHz + CHANNEL_WIDTH_HZ <= rateHz;
        Tuning tuning = setup.tuning()
                .apply(rateHz, world.options().centerHz().orElse(spans ? (lowestHz + highestHz) / 2 : lowestHz));
        RadioSource source = radio.receive(tuning);
        StreamInfo info = source.info();
        boolean wide = channels.stream().allMatch(channel -> OqpskPhy.fits(channel, info));
        BurstSender sender = radio.bursts(tuning, LiveRadio.mostSamples(info));
        Hopper hopper = radio.hopper(wide ? 0 : info.rateHz());
        hopper.requireReach(lowestHz, highestHz);
        streams = new Streams(radio, info, sender, hopper, wide);

        StreamInfo heard = wide ? info : new StreamInfo(info.format(), info.rateHz(), OptionalDouble.empty());
        List<Integer> decoded = wide ? channels : List.of();
        OqpskReceiver.Options options = new OqpskReceiver.Options(decoded, true, false);
        RingLayout layout = RingLayout.of(1, source.blockSamplesNear((int) info.sampleAt(BLOCK_NS)));
        WarmUp.run(
                new OqpskReceiver(heard, options, layout, _ -> {}),
                WpanRehearsal.of(heard, decoded),
                () -> !network.advanceTo(-1));
        world.options()
                .notes()
                .accept("on the air with " + radio.abilities().name() + " at " + Quantities.format(info.rateHz(), "sps")
                        + (wide ? "" : ", retuning for each slot"));
        new Pipeline(new Paced(source), new OqpskReceiver(heard, options, layout, this)).run();
    }

    @Override
    public void onFrame(Frame frame) {
        network.advanceTo(Objects.requireNonNull(streams).info.nsAt(frame.endSample()));
        if (transceiver != null) {
            transceiver.onFrame(frame);
        }
    }

    @Override
    public void onProgress(long sample) {
        if (transceiver != null) {
            transceiver.onNoFrameBefore(Objects.requireNonNull(streams).info.nsAt(sample));
        }
    }

    /** Runs the nodes up to the end of each block, before the next is read. */
    private final class Paced implements SampleSource {
        private final SampleSource source;
        private long endSample;

        Paced(SampleSource source) {
            this.source = source;
        }

        @Override
        public StreamInfo info() {
            return source.info();
        }

        @Override
        public boolean read(SampleBlock block) throws IOException {
            // The radio's clock is known only once it has given samples.
            if (!network.advanceTo(endSample == 0 ? -1 : info().nsAt(endSample)) || !source.read(block)) {
                return false;
            }
            if (block.count() > 0) {
                overruns += endSample > 0 && (block.followsGap() || block.firstSample() != endSample) ? 1 : 0;
                endSample = block.endSample();
            }
            return true;
        }

        @Override
        public void close() {}
    }
}
