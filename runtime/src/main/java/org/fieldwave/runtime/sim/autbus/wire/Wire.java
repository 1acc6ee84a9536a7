package org.fieldwave.runtime.sim.autbus.wire;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.agrona.DirectBuffer;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.link.BusPort;
import org.fieldwave.runtime.sim.world.Crystal;
import org.fieldwave.runtime.sim.world.EventLoop;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.jspecify.annotations.Nullable;

/**
 * The cable with all that hangs on it. On the frame medium every node hears by a model. On the sample medium all that is
 * sent becomes samples, and the nodes hear by real modems, as far as there are modems to go round.
 */
public final class Wire {
    /** The samples of this many symbols are taken at a time. */
    private static final int STEP_SYMBOLS = 4;

    /**
     * What the cable does to a signal.
     *
     * @param snrDb on a subcarrier, next to its sender
     * @param loss the chance that a code block is lost on its way to each node, on top of all else
     */
    public record Conditions(double snrDb, double loss) {}

    private final World world;
    private final Backbone backbone;
    private final TransmitMode mode;
    private final Conditions conditions;
    private final SplittableRandom random;
    private final List<ModelEar> models = new ArrayList<>();
    private final List<ModemEar> modems = new ArrayList<>();
    private final Deque<Burst> recent = new ArrayDeque<>();
    private final EventLoop.Event step;
    private @Nullable Waveforms waveforms;
    private @Nullable Recorder recorder;

    public Wire(World world, Backbone backbone, TransmitMode mode, Conditions conditions) {
        this.world = world;
        this.backbone = backbone;
        this.mode = mode;
        this.conditions = conditions;
        random = world.newRandom();
        step = world.loop().newEvent(this::takeSamples);
    }

    /** A port for one life of a station. */
    public BusPort newPort(Station station, double metres, boolean realModem) {
        return new Port(station, new Drop(station.index(), metres, station.crystal()), realModem);
    }

    /** Records what a perfect digitizer sees at that place. */
    public void record(Path file, double metres) {
        world.onStart(() -> {
            StreamInfo info = new StreamInfo(SampleFormat.RI16, TransmitMode.SAMPLE_RATE_HZ, OptionalDouble.empty());
            RecordingWriter writer = RecordingWriter.create(
                    file,
                    RecordingWriter.formatOf(file)
                            .map(format -> new StreamInfo(
                                    format,
                                    info.rateHz(),
                                    format.complex() ? OptionalDouble.of(0) : OptionalDouble.empty()))
                            .orElse(info));
            Recorder opened =
                    new Recorder(new Probe(new Drop(-1, metres, Crystal.PERFECT), 0, mode), waveforms(), writer);
            recorder = opened;
            return opened;
        });
    }

    private Waveforms waveforms() {
        if (waveforms == null) {
            waveforms = new Waveforms(backbone, mode, conditions.snrDb(), random.split());
            step.setAt(world.loop().nowNs());
        }
        return waveforms;
    }

    private void takeSamples() {
        long nowNs = world.loop().nowNs();
        step.setAt(nowNs + (long) (STEP_SYMBOLS * mode.symbolNs()));
        try {
            for (int n = 0; n < modems.size(); n++) {
                modems.get(n).catchUp(nowNs);
            }
            if (recorder != null && world.ledger().isOpen()) {
                recorder.write(recorder.probe.readyAt((double) nowNs));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void carry(Burst burst) {
        if (waveforms != null) {
            List<Probe> probes = modems.stream().map(ModemEar::probe).collect(Collectors.toCollection(ArrayList::new));
            if (recorder != null && world.ledger().isOpen()) {
                probes.add(recorder.probe);
            }
            waveforms.spread(burst, probes);
        }
        while (!recent.isEmpty() && recent.getFirst().frameStartNs < burst.frameStartNs - 2.5 * mode.frameNs()) {
            recent.removeFirst();
        }
        recent.add(burst);
        ResourceBlock block = burst.block;
        if (block == null) {
            // After the last block of the frame before, which may be late by the cable's length both ways.
            long dueNs = (long) (burst.frameStartNs + 2 * backbone.longestDelayNs() + mode.symbolNs() / 8);
            world.loop().at(dueNs, () -> models.forEach(ear -> ear.onSync(burst)));
        } else {
            long dueNs = (long) Math.ceil(burst.symbolStartNs(block.endSymbol()) + backbone.longestDelayNs());
            world.loop().at(dueNs, () -> deliver(burst, block));
        }
    }

    private void deliver(Burst burst, ResourceBlock block) {
        List<Burst> overlapping = new ArrayList<>(0);
        for (Burst other : recent) {
            if (other.disturbs(burst, block.firstSymbol(), block.endSymbol())) {
                overlapping.add(other);
            }
        }
        for (int n = 0; n < models.size(); n++) {
            models.get(n).onBlocks(burst, block, overlapping);
        }
    }

    private static final class Recorder implements Closeable {
        private static final int BLOCK_SAMPLES = 1 << 15;

        private final Probe probe;
        private final Waveforms waveforms;
        private final RecordingWriter writer;
        private final float[] samples = new float[BLOCK_SAMPLES];
        private final float[] zeros = new float[BLOCK_SAMPLES];

        Recorder(Probe probe, Waveforms waveforms, RecordingWriter writer) {
            this.probe = probe;
            this.waveforms = waveforms;
            this.writer = writer;
        }

        void write(long count) throws IOException {
            for (long left = count; left > 0; left -= BLOCK_SAMPLES) {
                int piece = (int) Math.min(left, BLOCK_SAMPLES);
                waveforms.take(probe, samples, piece);
                writer.write(samples, zeros, piece);
            }
        }

        /** What had begun when the run ended is recorded to its end. */
        @Override
        public void close() throws IOException {
            try (writer) {
                write(probe.remaining());
            }
        }
    }

    private final class Port implements BusPort {
        private final Station station;
        private final Drop drop;
        private final boolean realModem;
        private Consumer<Schedule> ear = _ -> {};

        Port(Station station, Drop drop, boolean realModem) {
            this.station = station;
            this.drop = drop;
            this.realModem = realModem;
        }

        @Override
        public void listen(CodeBlockHandler handler) {
            if (realModem) {
                Probe probe = new Probe(drop, (double) world.loop().nowNs(), mode);
                Relay relay = new Relay(() -> handler, probe.originNs(), conditions.loss(), random.split());
                ModemEar modem = new ModemEar(probe, waveforms(), STEP_SYMBOLS * mode.symbolSamples(), relay);
                ear = modem::expect;
                modems.add(modem);
                station.onPowerLoss(() -> modems.remove(modem));
            } else {
                ModelEar model = new ModelEar(drop, backbone, conditions, random.split(), handler);
                ear = model::expect;
                models.add(model);
                station.onPowerLoss(() -> models.remove(model));
            }
        }

        @Override
        public void expect(Schedule schedule) {
            ear.accept(schedule);
        }

        @Override
        public long leadNs() {
            return 0;
        }

        @Override
        public boolean sendSync(double frameStartNs) {
            return offer(new Burst(drop, mode, drop.trueNs(frameStartNs), drop.rate(), null));
        }

        @Override
        public boolean send(double frameStartNs, double busPpm, ResourceBlock block, DirectBuffer octets, int length) {
            Burst burst = new Burst(drop, mode, drop.trueNs(frameStartNs), drop.rate() * (1 + busPpm * 1e-6), block);
            burst.octets.putBytes(0, octets, 0, length);
            return offer(burst);
        }

        /** A node corrects its clock between setting a timer and its ringing, so a little lateness is let pass. */
        private boolean offer(Burst burst) {
            boolean inTime =
                    burst.symbolStartNs(burst.firstSymbol()) > world.loop().nowNs() - mode.symbolNs() / 8;
            if (inTime) {
                carry(burst);
            }
            return inTime;
        }
    }
}
