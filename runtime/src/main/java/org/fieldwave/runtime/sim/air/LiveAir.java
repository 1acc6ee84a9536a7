package org.fieldwave.runtime.sim.air;

import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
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
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.fieldwave.sdr.Span;
import org.fieldwave.sdr.Tuning;
import org.fieldwave.upper.wiapa.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * The real air, through one radio. The count of received samples is the clock. One thread reads, demodulates, runs the
 * nodes and queues their bursts, which is what lets an acknowledgement go out within a millisecond.
 */
final class LiveAir implements Air, Driver, FrameHandler {
    private static final double DEFAULT_RATE_HZ = 4e6;
    private static final double CHANNEL_WIDTH_HZ = 3e6;
    /** A quarter of the time for an acknowledgement. With shorter blocks, waking up for each takes much of a core. */
    private static final long BLOCK_NS = 250_000;
    /** The stream has settled when the JVM's compiler has had less than a tenth of such a time to work. */
    private static final long SETTLING_ROUND_NS = 300_000_000;

    private static final int MOST_SETTLING_ROUNDS = 10;

    private final World world;
    private final LiveSetup setup;
    private final Monitor monitor;
    private final LiveRadio.Statistics statistics = new LiveRadio.Statistics();
    private List<Integer> channels = IntStream.rangeClosed(OqpskPhy.FIRST_CHANNEL, OqpskPhy.LAST_CHANNEL)
            .boxed()
            .toList();
    private @Nullable LiveStreams streams;
    private @Nullable LiveRadio transceiver;
    private String owner = "";
    private Network network = _ -> false;
    private long overruns;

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
        LiveStreams opened = new LiveStreams(radio, info, tuning.withGain(transmitGain(tuning)), channels);
        streams = opened;
        boolean wide = opened.wide;

        StreamInfo heard = wide ? info : new StreamInfo(info.format(), info.rateHz(), OptionalDouble.empty());
        List<Integer> decoded = wide ? channels : List.of();
        OqpskReceiver.Options options = new OqpskReceiver.Options(decoded, true, false);
        RingLayout layout = RingLayout.of(1, source.blockSamplesNear((int) info.sampleAt(BLOCK_NS)));
        opened.rehearse();
        WarmUp.run(
                new OqpskReceiver(heard, options, layout, this),
                WpanRehearsal.of(heard, decoded),
                () -> !network.advanceTo(-1));
        OqpskReceiver receiver = new OqpskReceiver(heard, options, layout, this);
        try (RealTimePriority priority = new RealTimePriority()) {
            new Pipeline(new Paced(source, opened, priority), receiver).run();
        }
    }

    /** Nothing is radiated at a power that the user has not chosen. */
    private Gain transmitGain(Tuning tuning) {
        return setup.transmitGain().or(tuning::gain).orElseGet(() -> {
            double leastDb = setup.radio()
                    .abilities()
                    .transmit()
                    .gainDb()
                    .map(Span::lowest)
                    .orElse(0.0);
            world.options().notes().accept("transmitting at the radio's least gain; raise it with --tx-gain");
            return new Gain.Overall(leastDb);
        });
    }

    @Override
    public void onFrame(Frame frame) {
        if (transceiver != null) {
            network.advanceTo(Objects.requireNonNull(streams).nsAt(frame.endSample()));
        }
        // The node may just have lost power.
        if (transceiver != null) {
            transceiver.onFrame(frame);
        }
    }

    @Override
    public void onProgress(long sample) {
        if (transceiver != null) {
            transceiver.onNoFrameBefore(Objects.requireNonNull(streams).nsAt(sample));
        }
    }

    /** Runs the nodes up to the end of each block, before the next is read. They start when the stream has settled. */
    private final class Paced implements SampleSource {
        private final SampleSource source;
        private final LiveStreams opened;
        private final RealTimePriority priority;
        private final CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        private long endSample;
        private long roundEndsNs = System.nanoTime();
        private long compiledMs = Long.MIN_VALUE / 2;
        private int rounds;

        Paced(SampleSource source, LiveStreams opened, RealTimePriority priority) {
            this.source = source;
            this.opened = opened;
            this.priority = priority;
        }

        @Override
        public StreamInfo info() {
            return source.info();
        }

        @Override
        public boolean read(SampleBlock block) throws IOException {
            if (!network.advanceTo(opened.hasBegun() ? opened.nsAt(endSample) : -1) || !source.read(block)) {
                return false;
            }
            if (block.count() > 0) {
                overruns += opened.hasBegun() && (block.followsGap() || block.firstSample() != endSample) ? 1 : 0;
                endSample = block.endSample();
                if (transceiver != null) {
                    transceiver.onSamples(block);
                }
                priority.review(info().nsAt(endSample));
                if (!opened.hasBegun() && hasSettled()) {
                    begin();
                }
            }
            return true;
        }

        @Override
        public void close() {}

        /** A real stream takes paths that no rehearsal does, and they have to be compiled too. */
        private boolean hasSettled() {
            if (compiler == null || System.nanoTime() < roundEndsNs) {
                return compiler == null;
            }
            long workedMs = compiler.getTotalCompilationTime() - compiledMs;
            compiledMs += workedMs;
            roundEndsNs = System.nanoTime() + SETTLING_ROUND_NS;
            return workedMs < SETTLING_ROUND_NS / 10_000_000 || ++rounds > MOST_SETTLING_ROUNDS;
        }

        private void begin() {
            world.options()
                    .notes()
                    .accept(
                            "on the air with " + setup.radio().abilities().name() + " at "
                                    + Quantities.format(info().rateHz(), "sps")
                                    + (opened.wide ? "" : ", retuning for each slot")
                                    + (priority.isGranted()
                                            ? ""
                                            : "; without real-time priority ('ulimit -r 1' on Linux), so expect more late frames"));
            opened.beginAt(endSample);
        }
    }
}
