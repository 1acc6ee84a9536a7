package org.fieldwave.perf.radio;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.oqpsk.OqpskReceiver;
import org.fieldwave.runtime.radio.WarmUp;
import org.fieldwave.runtime.wpan.WpanRehearsal;
import org.fieldwave.sdr.BurstSender;
import org.fieldwave.sdr.Gain;
import org.fieldwave.sdr.Radio;
import org.fieldwave.sdr.RadioSource;
import org.fieldwave.sdr.Tuning;

/**
 * Acknowledges frames on the timed stand-in radio, and measures by the radio's own clock: from a frame's last sample to
 * the return of the write that hands the reply over. Waiting for a block to fill is part of that.
 */
public final class Turnaround implements FrameHandler {
    /** A frame begins about this often. */
    public static final long PERIOD_NS = 700_000;

    private static final Tuning TUNING = Tuning.of(4e6, 2425e6).withGain(new Gain.Overall(0));
    private static final int BLOCK_SAMPLES = 128;
    private static final int FRAME_OCTETS = 11;
    private static final int FRAMES_IN_LOOP = 97;

    /** aTurnaroundTime (802.15.4-2006 6.4.1). */
    private static final long REPLY_AFTER_NS = 12 * OqpskPhy.SYMBOL_NS;

    private static final long LONGEST_NS = 60_000_000_000L;

    /**
     * How to run.
     *
     * @param unmeasuredFrames answered first, while the compiler finishes with the driver calls
     * @param spin whether the radio's reads wait on the processor, as a tuned driver's do, or sleep
     */
    public record Settings(long frames, long unmeasuredFrames, boolean spin) {}

    /**
     * What happened to the measured frames.
     *
     * @param late replies that missed the 192 us that 802.15.4 allows
     * @param allocatedBytes by the thread that reads, decodes and answers
     */
    public record Result(Histogram turnaroundNs, long late, long overruns, long allocatedBytes, long collections) {}

    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
    private final Histogram turnaroundNs = newHistogram();
    private final Settings settings;
    private final BooleanSupplier stopRequested;
    private final Radio radio;
    private final StreamInfo info;
    private final BurstSender sender;
    private final Acknowledgements replies;
    private final Pipeline pipeline;
    private long answered;
    private Result before = new Result(turnaroundNs, 0, 0, 0, 0);
    private long allocatedBytes;

    private Turnaround(Radio radio, Settings settings, BooleanSupplier stopRequested) throws IOException {
        this.radio = radio;
        this.settings = settings;
        this.stopRequested = stopRequested;
        RadioSource source = radio.receive(TUNING);
        info = source.info();
        replies = new Acknowledgements(info);
        sender = radio.bursts(TUNING, replies.samples());
        pipeline = new Pipeline(source, chain(info, this));
    }

    public static Result run(Settings settings, BooleanSupplier stopRequested) throws IOException {
        if (Radio.find("driver=standin").isEmpty()) {
            throw new InputException("the stand-in radio is not loaded; build it with 'make -C native/stand-ins' and"
                    + " set SOAPY_SDR_PLUGIN_PATH to native/target/stand-ins/modules");
        }
        Path traffic = Files.createTempFile("fieldwave-turnaround", ".ci16");
        try {
            writeTraffic(traffic);
            String arguments = "driver=standin,noise=-40,medium=%s,spin=%d,play=%s"
                    .formatted(UUID.randomUUID(), settings.spin ? 1 : 0, traffic);
            try (Radio radio = Radio.open(arguments)) {
                return new Turnaround(radio, settings, stopRequested).measure();
            }
        } finally {
            Files.deleteIfExists(traffic);
        }
    }

    /** How late a thread that does nothing but watch the clock is, at the same pace. */
    public static Histogram machineJitterNs(long ticks, BooleanSupplier stopRequested) {
        Histogram lateNs = newHistogram();
        long dueNs = System.nanoTime();
        for (long tick = 0; tick < ticks && !stopRequested.getAsBoolean(); tick++) {
            dueNs += PERIOD_NS;
            while (System.nanoTime() < dueNs) {
                Thread.onSpinWait();
            }
            lateNs.recordValue(Math.min(LONGEST_NS, System.nanoTime() - dueNs));
        }
        return lateNs;
    }

    @Override
    public void onFrame(Frame frame) {
        int sequence = frame.octets().getByte(2) & 0xFF;
        sender.send(
                frame.endSample() + info.sampleAt(REPLY_AFTER_NS),
                replies.i(sequence),
                replies.q(sequence),
                replies.samples());
        long tookNs = info.nsAt(radio.nowSample() - frame.endSample());
        sender.poll();
        if (answered++ < settings.unmeasuredFrames) {
            if (answered == settings.unmeasuredFrames) {
                before = totals(0);
            }
        } else if (turnaroundNs.getTotalCount() < settings.frames) {
            turnaroundNs.recordValue(Math.clamp(tookNs, 0, LONGEST_NS));
            allocatedBytes = threads.getCurrentThreadAllocatedBytes() - before.allocatedBytes;
        }
    }

    @Override
    public void onProgress(long sample) {
        if (turnaroundNs.getTotalCount() == settings.frames || stopRequested.getAsBoolean()) {
            pipeline.stop();
        }
    }

    private Result measure() throws IOException {
        WarmUp.run(chain(info, _ -> {}), WpanRehearsal.of(info, List.of()), stopRequested);
        before = totals(0);
        Result after = totals(pipeline.run().gaps());
        return new Result(
                turnaroundNs,
                after.late - before.late,
                after.overruns,
                allocatedBytes,
                after.collections - before.collections);
    }

    private Result totals(long overruns) {
        long collections = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            collections += collector.getCollectionCount();
        }
        long late = sender.report().late();
        return new Result(turnaroundNs, late, overruns, threads.getCurrentThreadAllocatedBytes(), collections);
    }

    private static Chain chain(StreamInfo info, FrameHandler handler) {
        return new OqpskReceiver(
                info, new OqpskReceiver.Options(List.of(), false, false), RingLayout.of(1, BLOCK_SAMPLES), handler);
    }

    /** The frames end at every place within a block. */
    private static void writeTraffic(Path file) throws IOException {
        StreamInfo info = new StreamInfo(SampleFormat.CI16, TUNING.rateHz(), OptionalDouble.empty());
        int count = (int) info.sampleAt(FRAMES_IN_LOOP * PERIOD_NS);
        float[] i = new float[count];
        float[] q = new float[count];
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < FRAMES_IN_LOOP; n++) {
            OqpskBurst.of(WpanRehearsal.psdu(random, FRAME_OCTETS), n * PERIOD_NS / 1e9 + random.nextDouble(50e-6))
                    .withOffsetHz(random.nextDouble(-100e3, 100e3))
                    .withAmplitude(0.1)
                    .addTo(i, q, 0, count, info.rateHz());
        }
        try (RecordingWriter writer = RecordingWriter.create(file, info)) {
            writer.write(i, q, count);
        }
    }

    private static Histogram newHistogram() {
        return new Histogram(LONGEST_NS, 3);
    }
}
