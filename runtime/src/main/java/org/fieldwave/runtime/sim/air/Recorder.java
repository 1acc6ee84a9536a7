package org.fieldwave.runtime.sim.air;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.iq.Provenance;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.sim.world.EventLoop;
import org.fieldwave.runtime.sim.world.World;

/**
 * Records the air as a wide-band radio would that hears every station well, and no interferer. Sample 0 is the start of
 * the run. Stations come in at three levels, so that the stronger of two frames that collide can still be read.
 */
final class Recorder implements Closeable {
    /** All 16 channels. */
    private static final double DEFAULT_RATE_HZ = 80e6;

    private static final double DEFAULT_CENTER_HZ = 2442.5e6;
    private static final double[] AMPLITUDES = {0.2, 0.1, 0.05};
    private static final double NOISE_POWER = 3e-4;

    private final World world;
    private final StreamInfo info;
    private final RecordingWriter writer;
    private final RandomGenerator random;
    private final NoiseTable noise;
    private final List<OqpskBurst> bursts = new ArrayList<>();
    private final float[] i = new float[NoiseTable.MOST_SAMPLES];
    private final float[] q = new float[NoiseTable.MOST_SAMPLES];
    private final EventLoop.Event nextBlock;
    private long written;

    /** The random numbers are the recorder's own, so that recording does not change the run. */
    Recorder(World world, Path file) throws IOException {
        this.world = world;
        info = new StreamInfo(
                RecordingWriter.formatOf(file).orElse(SampleFormat.CI8),
                world.options().rateHz().orElse(DEFAULT_RATE_HZ),
                OptionalDouble.of(world.options().centerHz().orElse(DEFAULT_CENTER_HZ)));
        OqpskPhy.requireRate(info.rateHz());
        if (OqpskPhy.channelsIn(info).isEmpty() || !info.format().complex()) {
            throw new InputException(
                    "the recording must be complex and hold a channel; try --center 2405M, for channel 11");
        }
        requireRoom(file);
        writer =
                RecordingWriter.create(file, info, new Provenance(Optional.of(world.utc()), "A simulated network", ""));
        random = new SplittableRandom(world.seed());
        noise = new NoiseTable(random);
        nextBlock = world.loop().newEvent(this::writeBlock);
        nextBlock.setAt(info.nsAt(i.length));
    }

    void onSent(Signal signal) {
        if (world.ledger().isOpen() && OqpskPhy.fits(signal.channel, info)) {
            double ppm = signal.sender.crystal().ppm();
            bursts.add(OqpskBurst.of(Octets.copy(signal.psdu, 0, signal.length), signal.startNs / 1e9)
                    .withAmplitude(AMPLITUDES[signal.sender.index() % AMPLITUDES.length])
                    .withPhaseRad(random.nextDouble(Math.TAU))
                    .withOffsetHz(OqpskPhy.centerHz(signal.channel) * (1 + ppm * 1e-6)
                            - info.centerHz().orElseThrow())
                    .withClockPpm(ppm));
        }
    }

    /** Runs on to the end of the run, and of the frames that had begun by then. */
    @Override
    public void close() throws IOException {
        try (writer) {
            double lastSeconds = bursts.stream()
                    .mapToDouble(burst -> burst.endSeconds() + 1e-4)
                    .max()
                    .orElse(0);
            long end = Math.max(info.sampleAt(world.ledger().endNs()), (long) (lastSeconds * info.rateHz()));
            while (written < end) {
                write((int) Math.min(i.length, end - written));
            }
        }
    }

    private void writeBlock() {
        if (world.ledger().isOpen()) {
            try {
                write(i.length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            nextBlock.setAt(info.nsAt(written + i.length));
        }
    }

    private void write(int count) throws IOException {
        Arrays.fill(i, 0);
        Arrays.fill(q, 0);
        noise.addTo(i, q, 0, count, NOISE_POWER);
        bursts.forEach(burst -> burst.addTo(i, q, written, count, info.rateHz()));
        writer.write(i, q, count);
        written += count;
        bursts.removeIf(burst -> burst.endSeconds() * info.rateHz() < written);
    }

    private void requireRoom(Path file) throws IOException {
        double bytes = world.durationNs() / 1e9 * info.rateHz() * info.format().bytesPerSample();
        Path folder = file.toAbsolutePath().getParent();
        boolean onDisk = !file.toString().equals("-") && (!Files.exists(file) || Files.isRegularFile(file));
        if (onDisk
                && folder != null
                && Files.isDirectory(folder)
                && bytes > Files.getFileStore(folder).getUsableSpace()) {
            throw new InputException("the recording would take " + Quantities.formatBytes(bytes)
                    + ", more than is free; shorten --duration, or record fewer channels with --rate and --center");
        }
        world.options()
                .notes()
                .accept("recording " + Quantities.formatBytes(bytes) + " at "
                        + Quantities.format(info.rateHz(), "sps"));
    }
}
