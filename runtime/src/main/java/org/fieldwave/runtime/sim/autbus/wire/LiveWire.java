package org.fieldwave.runtime.sim.autbus.wire;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.dsp.kernel.Simd;
import org.fieldwave.dsp.ring.PushedChain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.mac.autbus.link.BusPort;
import org.fieldwave.ofdm.AutbusReceiver;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.runtime.autbus.AutbusRehearsal;
import org.fieldwave.runtime.autbus.AutbusStream;
import org.fieldwave.runtime.radio.WarmUp;
import org.fieldwave.runtime.receive.Band;
import org.fieldwave.runtime.sim.world.Driver;
import org.fieldwave.runtime.sim.world.EventLoop;
import org.fieldwave.runtime.sim.world.LiveSetup;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.sdr.BurstSender;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.fieldwave.sdr.Tuning;
import org.fieldwave.upper.wiapa.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * A real cable, through one radio with timed transmission. The count of received samples is the clock, and one thread
 * reads, decodes, runs the node and queues its bursts. A radio's bursts may not touch, so each frame is sent as a whole,
 * in one burst for each run of symbols; that is why the node works a frame ahead, plus the time that the driver needs.
 */
public final class LiveWire implements Driver {
    private static final int BLOCK_SYMBOLS = 8;

    /** A radio need not hear itself, so the management node's receiver is given its synchronization signal this loud. */
    private static final float SIDETONE_GAIN = 0.1f;

    private record Sidetone(long firstSample, FloatBuffer i, FloatBuffer q) {}

    private final World world;
    private final LiveSetup setup;
    private final TransmitMode mode;
    private final long driverLeadNs;
    private final boolean sidetone;
    private final OutgoingFrame frame;
    private final EventLoop.Event flush;
    private final Deque<Sidetone> sidetones = new ArrayDeque<>();
    private @Nullable Streams streams;
    private CodeBlockHandler node = _ -> {};
    private double frameStartNs = Double.NaN;
    private double rate;
    private long sentUpToSample;
    private long overruns;

    private record Streams(StreamInfo info, AutbusReceiver receiver, BurstSender sender, Baseband baseband) {}

    public LiveWire(World world, LiveSetup setup, TransmitMode mode, long driverLeadNs, boolean sidetone) {
        this.world = world;
        this.setup = setup;
        this.mode = mode;
        this.driverLeadNs = driverLeadNs;
        this.sidetone = sidetone;
        frame = new OutgoingFrame(mode);
        flush = world.loop().newEvent(this::sendFrame);
        world.ledger().addFigure("overruns", () -> overruns);
        world.ledger()
                .addFigure(
                        "bursts_late",
                        () -> streams == null ? 0 : streams.sender.report().late());
        world.driveBy(this);
    }

    public BusPort newPort(Station station) {
        station.onPowerLoss(() -> node = _ -> {});
        return new Port();
    }

    @Override
    public void drive(Network network) throws IOException {
        Radio radio = setup.radio();
        radio.abilities().requireSlotTiming();
        Band wanted =
                AutbusStream.band(world.options().rateHz(), world.options().centerHz());
        Tuning tuning = setup.tuning().apply(wanted.rateHz(), wanted.centerHz());
        RadioSource source = radio.receive(tuning);
        StreamInfo info = new StreamInfo(
                SampleFormat.CF32, source.info().rateHz(), source.info().centerHz());
        if (Coverage.of(info).bands().size() < 2) {
            throw new InputException(
                    "a node needs both side bands; use at least 33 Msps around 16.896 MHz (--rate, --center)");
        }
        RingLayout layout = RingLayout.of(
                1, source.blockSamplesNear((int) info.sampleAt((long) (BLOCK_SYMBOLS * mode.symbolNs()))));
        AutbusReceiver receiver = new AutbusReceiver(
                info, AutbusReceiver.Options.DEFAULT, layout, new Relay(() -> node, 0, 0, world.newRandom()));
        BurstSender sender = radio.bursts(tuning, Baseband.mostSamples(info, mode));
        streams = new Streams(info, receiver, sender, new Baseband(sender.info(), mode));
        warmUp(info, layout, network);
        world.options()
                .notes()
                .accept("on the bus with " + radio.abilities().name() + " at "
                        + Quantities.format(info.rateHz(), "sps"));
        receive(source, new PushedChain(info.format(), receiver), layout.blockSamples(), network);
    }

    private void warmUp(StreamInfo info, RingLayout layout, Network network) throws IOException {
        AutbusReceiver spare = new AutbusReceiver(info, AutbusReceiver.Options.DEFAULT, layout, _ -> {});
        WarmUp.run(spare, AutbusRehearsal.of(info), () -> !network.advanceTo(-1));
    }

    private void receive(RadioSource source, PushedChain chain, int blockSamples, Network network) throws IOException {
        SampleBlock block = new SampleBlock(0, source.info().format(), 0, blockSamples);
        SampleDecoder decoder = new SampleDecoder(source.info().format());
        float[] i = new float[blockSamples + Simd.MAX_LANES];
        float[] q = new float[i.length];
        long endSample = 0;
        // The radio's clock is known only once it has given samples.
        while (network.advanceTo(endSample == 0 ? -1 : source.info().nsAt(endSample)) && source.read(block)) {
            if (block.count() > 0) {
                overruns += endSample > 0 && block.firstSample() != endSample ? 1 : 0;
                endSample = block.endSample();
                decoder.decode(block.space(), 0, block.count(), i, q, 0);
                addSidetones(block.firstSample(), i, q, block.count());
                chain.push(block.firstSample(), i, q, block.count());
            }
            Objects.requireNonNull(streams).sender.poll();
            block.reset();
        }
    }

    private void addSidetones(long firstSample, float[] i, float[] q, int count) {
        sidetones.removeIf(tone -> tone.firstSample + tone.i.capacity() <= firstSample);
        for (Sidetone tone : sidetones) {
            long end = Math.min(firstSample + count, tone.firstSample + tone.i.capacity());
            for (long sample = Math.max(firstSample, tone.firstSample); sample < end; sample++) {
                i[(int) (sample - firstSample)] += SIDETONE_GAIN * tone.i.get((int) (sample - tone.firstSample));
                q[(int) (sample - firstSample)] += SIDETONE_GAIN * tone.q.get((int) (sample - tone.firstSample));
            }
        }
    }

    /** Makes {@link #frame} the one that starts then, unless that is too late. */
    private boolean open(double startNs, double busPpm) {
        if (!(Math.abs(startNs - frameStartNs) < mode.symbolNs())) {
            sendFrame();
            frameStartNs = startNs;
            flush.setAt((long) (startNs - driverLeadNs - mode.symbolNs() / 2));
        }
        rate = 1 + busPpm * 1e-6;
        return startNs > world.loop().nowNs();
    }

    private void sendFrame() {
        for (int symbol = 0; symbol < TransmitMode.SYMBOLS_PER_FRAME; symbol++) {
            int first = symbol;
            while (symbol < TransmitMode.SYMBOLS_PER_FRAME && isUsed(symbol)) {
                symbol++;
            }
            if (symbol > first) {
                sendRun(first, symbol);
            }
        }
        frame.clear();
    }

    private boolean isUsed(int symbol) {
        return (frame.hasSync() && symbol < TransmitMode.SYNC_SYMBOLS)
                || frame.blockAt(SideBand.LOWER, symbol) != null
                || frame.blockAt(SideBand.UPPER, symbol) != null;
    }

    /** A run that follows the last without a pause gives the start of its first prefix to that burst's tail. */
    private void sendRun(int firstSymbol, int endSymbol) {
        Streams on = Objects.requireNonNull(streams);
        double samplesPerNs = on.info.rateHz() / 1e9;
        double startSample = (frameStartNs + firstSymbol * mode.symbolNs() / rate) * samplesPerNs;
        long first = Math.max((long) Math.ceil(startSample), sentUpToSample);
        int count = on.baseband.render(frame, firstSymbol, endSymbol, startSample, first, rate);
        on.sender.send(first, on.baseband.i, on.baseband.q, count);
        sentUpToSample = first + count + BurstSender.TAIL_SAMPLES + 1;
        if (sidetone && frame.hasSync() && firstSymbol == 0) {
            int length = Math.min(count, (int) (TransmitMode.SYNC_SYMBOLS * mode.symbolNs() * samplesPerNs));
            sidetones.add(new Sidetone(
                    first,
                    FloatBuffer.wrap(Arrays.copyOf(on.baseband.i, length)),
                    FloatBuffer.wrap(Arrays.copyOf(on.baseband.q, length))));
        }
    }

    private final class Port implements BusPort {
        @Override
        public void listen(CodeBlockHandler handler) {
            node = handler;
            expect(Schedule.UNKNOWN);
        }

        @Override
        public void expect(Schedule schedule) {
            Objects.requireNonNull(streams).receiver.schedule(schedule);
        }

        @Override
        public long leadNs() {
            return mode.frameNs() + driverLeadNs;
        }

        @Override
        public boolean sendSync(double startNs) {
            boolean inTime = open(startNs, 0);
            if (inTime) {
                frame.addSync();
            }
            return inTime;
        }

        @Override
        public boolean send(double startNs, double busPpm, ResourceBlock block, DirectBuffer octets, int length) {
            boolean inTime = open(startNs, busPpm);
            if (inTime) {
                frame.add(block, octets, 0, length);
            }
            return inTime;
        }
    }
}
