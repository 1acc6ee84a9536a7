package org.fieldwave.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.kernel.IqBuffer;
import org.fieldwave.dsp.kernel.SampleDecoder;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Stage;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.runtime.analysis.Analysis;
import org.fieldwave.runtime.analysis.KeyFile;
import org.fieldwave.runtime.receive.ReceiveRun;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.fieldwave.runtime.receive.ReceptionSink;
import org.fieldwave.runtime.wpan.WpanDecoder;
import org.fieldwave.runtime.wpan.WpanReception;

/**
 * Finds the 802.15.4 frames in recordings and packet captures, as {@code fieldwave decode} does.
 *
 * {@snippet :
 * List<ReceivedFrame> frames = new Receiver().read(Path.of("site.sigmf-meta"));
 * }
 *
 * <p>Each setter returns this receiver. A file or setting that cannot be used is an {@link
 * org.fieldwave.dsp.InputException}, whose message names the cause and the mend.
 */
public final class Receiver {
    private final List<SampleStage> stages = new ArrayList<>();
    private Optional<SampleFormat> format = Optional.empty();
    private OptionalDouble rateHz = OptionalDouble.empty();
    private OptionalDouble centerHz = OptionalDouble.empty();
    private List<Integer> channels = List.of();
    private int threads = ReceiveSettings.defaults().threads();
    private boolean badFrames;
    private KeyRing keys = KeyRing.EMPTY;
    private long start;
    private long count = ReceiveSettings.ALL;
    private Consumer<String> warnings =
            warning -> System.getLogger(Receiver.class.getName()).log(System.Logger.Level.WARNING, warning);

    /** A receiver of every good frame, which takes the format, rate and centre from the file. */
    public Receiver() {}

    public Receiver format(SampleFormat value) {
        format = Optional.of(value);
        return this;
    }

    public Receiver rateHz(double value) {
        rateHz = OptionalDouble.of(value);
        return this;
    }

    public Receiver centerHz(double value) {
        centerHz = OptionalDouble.of(value);
        return this;
    }

    /** Only these channels, not all inside the band. */
    public Receiver channels(int... numbers) {
        channels = IntStream.of(numbers).boxed().toList();
        return this;
    }

    /** The default is one for each core. */
    public Receiver threads(int value) {
        threads = value;
        return this;
    }

    /** Whether frames that fail their check are given too. */
    public Receiver badFrames(boolean wanted) {
        badFrames = wanted;
        return this;
    }

    /** Only frames that begin in this range of samples, or of a capture's packets. */
    public Receiver range(long first, long length) {
        start = first;
        count = length;
        return this;
    }

    /** Adds a join key of your own network, in hex, so that joins are followed and packets opened. */
    public Receiver joinKey(String hex) {
        keys = keys.plus(KeyRing.ofJoinKeys(List.of(Key.parse(hex))));
        return this;
    }

    /** Adds the keys in a key file. */
    public Receiver keys(Path file) {
        keys = keys.plus(KeyFile.read(file));
        return this;
    }

    /** Adds a stage of your own, which runs beside the modem on the same samples. */
    public Receiver stage(SampleStage stage) {
        stages.add(stage);
        return this;
    }

    /** Where to report a file that is cut off, and the like. The default is the platform's logger. */
    public Receiver onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /** All frames of a file, in order of time. */
    public List<ReceivedFrame> read(Path file) throws IOException {
        List<ReceivedFrame> frames = new ArrayList<>();
        read(file, frames::add);
        return List.copyOf(frames);
    }

    /** Hands over the frames in order of time, in constant memory. The calls come from one thread at a time. */
    public void read(Path file, Consumer<ReceivedFrame> frames) throws IOException {
        ReceiveSettings settings = new ReceiveSettings(threads, OptionalInt.empty(), badFrames, start, count);
        ReceptionSink sink = (origin, reception) -> frames.accept(new ReceivedFrame(origin, (WpanReception) reception));
        try (Input input = Input.open(file, new Overrides(format, rateHz, centerHz), warnings)) {
            WpanDecoder decoder = new WpanDecoder(channels, false, new Analysis(Optional.empty(), keys, false, false));
            ReceiveRun run = new ReceiveRun(decoder, settings, sink, warnings);
            stages.forEach(stage -> run.addStage((info, layout) -> onRing(stage, info, layout)));
            run.read(input);
        }
    }

    private static Stage onRing(SampleStage stage, StreamInfo info, RingLayout layout) {
        SampleDecoder decoder = new SampleDecoder(info.format());
        IqBuffer samples = new IqBuffer(layout.blockSamples());
        return Stage.serial("custom", (block, _) -> {
            if (block.count() > 0) {
                decoder.decode(block.space(), 0, block.count(), samples.i, samples.q, 0);
                stage.onSamples(block.firstSample(), samples.i, samples.q, block.count());
            }
        });
    }
}
