package org.fieldwave.ofdm;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Constellation;
import org.fieldwave.dsp.ring.Handler;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Stage;
import org.fieldwave.dsp.ring.Stopwatch;
import org.fieldwave.ofdm.demod.BandDecoder;
import org.fieldwave.ofdm.demod.ReceivedFrame;
import org.fieldwave.ofdm.demod.SenderQuality;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.ofdm.sync.FrameClock;
import org.fieldwave.ofdm.sync.FrameFinder;
import org.fieldwave.ofdm.sync.SampleHistory;
import org.fieldwave.ofdm.sync.SymbolTransform;
import org.jspecify.annotations.Nullable;

/**
 * Turns samples into code blocks, with no settings: it finds the frames, the transmit mode, the clock, the senders and
 * their working modes. The results depend neither on the number of threads nor on the size of the blocks.
 *
 * <pre>
 * sync           one lane            finds frames and follows the clock
 * fft            one for each thread resamples and transforms the symbols of a frame
 * decode         one for each band   estimates channels, searches modes, Viterbi, Reed-Solomon
 * deliver        one lane            hands the blocks over in order
 * </pre>
 *
 * A frame travels with the block of samples during which it was found to be complete.
 */
public final class AutbusReceiver implements Chain {
    private static final int MOST_BLOCK_SAMPLES = 1 << 20;
    private static final int MOST_TRANSFORM_LANES = 4;

    /**
     * What a receiver may be told before it starts.
     *
     * @param firstFrameSample where frame 0 starts, if the stream is only a later part of a recording
     * @param schedule what is known of the layout at the start
     */
    public record Options(OptionalDouble firstFrameSample, Schedule schedule) {
        public static final Options DEFAULT = new Options(OptionalDouble.empty(), Schedule.UNKNOWN);

        public Options withSchedule(Schedule known) {
            return new Options(firstFrameSample, known);
        }
    }

    private final Coverage coverage;
    private final RingLayout layout;
    private final CodeBlockHandler handler;
    private final FrameFinder finder;
    private final List<FrameBatch> batches = new ArrayList<>();
    private final List<Map<TransmitMode, BandDecoder>> decoders = new ArrayList<>();
    private final List<Stage> stages;
    private volatile Schedule schedule;
    private @Nullable Constellation constellation;
    private FrameBatch filling;

    /** Throws {@link InputException} if such samples cannot hold the signal. */
    public AutbusReceiver(StreamInfo info, Options options, RingLayout layout, CodeBlockHandler handler) {
        coverage = Coverage.of(info);
        this.layout = layout;
        this.handler = handler;
        schedule = options.schedule();
        for (int slot = 0; slot < layout.slots(); slot++) {
            batches.add(new FrameBatch(layout.blockSamples() / coverage.nominalRatio()));
        }
        filling = batches.getFirst();
        long capacity = (long) layout.slots() * layout.blockSamples() + samplesOf(info, FrameFinder.LAG_SAMPLES);
        SampleHistory history = new SampleHistory(info.format(), Math.toIntExact(capacity));
        Interpolator interpolator = coverage.newInterpolator(info.rateHz());
        finder = new FrameFinder(coverage, history, interpolator, options.firstFrameSample(), this::onFrame);

        List<Handler> transformLanes = new ArrayList<>();
        for (int lane = 0; lane < Math.min(layout.threads(), MOST_TRANSFORM_LANES); lane++) {
            SymbolTransform transform = new SymbolTransform(coverage, history, interpolator);
            transformLanes.add((block, stopwatch) -> transform(batches.get(block.slot()), transform, stopwatch));
        }
        List<Handler> bandLanes = new ArrayList<>();
        for (SideBand band : coverage.bands()) {
            decoders.add(new EnumMap<>(TransmitMode.class));
            bandLanes.add((block, stopwatch) -> decode(batches.get(block.slot()), band, stopwatch));
        }
        stages = List.of(
                Stage.serial("sync", (block, _) -> findFrames(block)),
                Stage.striped("fft", transformLanes),
                Stage.parallel("decode", bandLanes),
                Stage.serial("deliver", (block, _) -> deliver(batches.get(block.slot()), block.isLast())));
    }

    /** A good size for the blocks of a recording: one of the longest frames. */
    public static int blockSamples(StreamInfo info) {
        return (int) Math.min(MOST_BLOCK_SAMPLES, samplesOf(info, TransmitMode.TM0.frameSamples()));
    }

    /**
     * How much to read before a range of samples, and after it: the frame that the range begins or ends in, and
     * enough frames before it for the clock to settle.
     */
    public static long marginSamples(StreamInfo info) {
        return samplesOf(info, FrameFinder.LAG_SAMPLES);
    }

    /** Takes a link layer's schedule, from any thread. It holds for the frames that are found from now on. */
    public void schedule(Schedule known) {
        schedule = known;
    }

    /** The side bands that the samples hold. */
    public List<SideBand> bands() {
        return coverage.bands();
    }

    /** How well each resource block arrived. To be asked once the stream has ended. */
    public List<SenderQuality> senders() {
        return decoders.stream()
                .flatMap(ofBand -> ofBand.values().stream())
                .flatMap(decoder -> decoder.senders().stream())
                .toList();
    }

    @Override
    public RingLayout layout() {
        return layout;
    }

    @Override
    public int historySamples() {
        return 0;
    }

    @Override
    public List<Stage> stages() {
        return stages;
    }

    private void findFrames(SampleBlock block) {
        filling = batches.get(block.slot());
        filling.clear();
        finder.accept(block);
    }

    @Override
    public void showPointsIn(Constellation points) {
        constellation = points;
    }

    private void onFrame(FrameClock clock) {
        filling.add(clock.mode()).begin(clock, schedule);
    }

    private void transform(FrameBatch batch, SymbolTransform transform, Stopwatch stopwatch) {
        for (int index = 0; index < batch.size(); index++) {
            ReceivedFrame frame = batch.get(index);
            for (int symbol = 0; symbol < TransmitMode.SYMBOLS_PER_FRAME; symbol++) {
                if (!frame.wants(symbol)) {
                    continue;
                }
                transform.resample(frame.clock(), symbol);
                stopwatch.lap("resample");
                transform.transform();
                for (int band = 0; band < coverage.bands().size(); band++) {
                    transform.get(SideBand.BOTH.get(band), frame.spectrum(SideBand.BOTH.get(band), symbol));
                }
                stopwatch.lap("fft");
            }
        }
    }

    private void decode(FrameBatch batch, SideBand band, Stopwatch stopwatch) {
        Map<TransmitMode, BandDecoder> ofBand = decoders.get(band.index());
        for (int index = 0; index < batch.size(); index++) {
            ReceivedFrame frame = batch.get(index);
            BandDecoder decoder = ofBand.get(frame.mode());
            if (decoder == null) {
                decoder = new BandDecoder(frame.mode(), band, coverage.info().rateHz());
                ofBand.put(frame.mode(), decoder);
            }
            decoder.showPointsIn(constellation);
            decoder.decode(frame, stopwatch);
        }
    }

    private void deliver(FrameBatch batch, boolean last) {
        for (int index = 0; index < batch.size(); index++) {
            ReceivedFrame frame = batch.get(index);
            FrameClock clock = frame.clock();
            double startNs = clock.sampleOf(0) * 1e9 / coverage.info().rateHz();
            double clockPpm = (coverage.nominalRatio() / clock.ratio() - 1) * 1e6;
            handler.onFrameStart(clock.number(), frame.mode(), startNs, clockPpm);
            frame.deliver(handler);
            handler.onFrameEnd(clock.number());
        }
        if (last) {
            handler.onStreamEnd();
        }
    }

    private static long samplesOf(StreamInfo info, int busSamples) {
        return (long) Math.ceil(busSamples * info.rateHz() / TransmitMode.SAMPLE_RATE_HZ);
    }
}
