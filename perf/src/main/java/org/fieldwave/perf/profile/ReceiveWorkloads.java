package org.fieldwave.perf.profile;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.SpanTeam;
import org.fieldwave.dsp.ring.Spans;
import org.fieldwave.ofdm.link.Conditions;
import org.fieldwave.ofdm.link.SimulatedBus;
import org.fieldwave.perf.signal.OqpskTraffic;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.fieldwave.runtime.receive.Reception;

/** A decoder's chain on a recording, a radio or a made-up signal. */
public final class ReceiveWorkloads {
    private static final int EXCERPT_SAMPLES = 1 << 22;
    private static final int LOOP_SAMPLES = 1 << 21;
    private static final int AUTBUS_LOOP_SAMPLES = 20_000_000;
    private static final double AUTBUS_SNR_DB = 24;
    private static final double AUTBUS_CLOCK_PPM = 100;

    private final Decoder decoder;
    private final ReceiveSettings settings;
    private final boolean asStream;
    private final LongAdder good = new LongAdder();

    /** @param asStream whether threads share one ring, as on a radio or a pipe, even where they could take spans */
    public ReceiveWorkloads(Decoder decoder, ReceiveSettings settings, boolean asStream) {
        this.asStream = asStream;
        this.decoder = decoder;
        this.settings = settings;
    }

    /** The recording's first segment, or so much of it. It warms up on its own beginning, if that can be read twice. */
    public Workload of(Recording recording, Optional<Duration> duration) throws IOException {
        if (recording.segments().isEmpty()) {
            throw new InputException(recording.name() + " holds no samples");
        }
        Segment segment = recording.segments().getFirst();
        StreamInfo info = segment.info();
        RingLayout layout = layoutFor(info);
        MemorySource rehearsal = recording.rereadable() ? excerptOf(segment) : decoder.rehearsal(info);
        if (rehearsal.length() == 0) {
            throw new InputException(recording.name() + " holds no samples");
        }
        long end = duration.map(time -> segment.firstSample() + info.sampleAt(time.toNanos()))
                .filter(sample -> sample < segment.endSample())
                .orElse(segment.endSample());
        Optional<Spans> spans =
                recording.seeks() ? spansOf(info, segment::open, segment.firstSample(), end) : Optional.empty();
        return of(recording.name(), layout, rehearsal, segment.open(segment.firstSample(), end), spans);
    }

    /** A radio's stream, on the ring that it would be listened to with. */
    public Workload of(String name, SampleSource radio, RingLayout layout) {
        return of(name, layout, decoder.rehearsal(radio.info()), radio, Optional.empty());
    }

    /** The traffic, repeated for so long. */
    public Workload of(OqpskTraffic traffic, Duration duration) {
        StreamInfo info = traffic.info();
        RingLayout layout = layoutFor(info);
        double seconds = Math.max(LOOP_SAMPLES / info.rateHz(), traffic.secondsFor(1));
        MemorySource loop = traffic.record(seconds, Integer.MAX_VALUE, 1).samples();
        long end = info.sampleAt(duration.toNanos());
        return of("made-up traffic, 30 % busy", layout, loop, loop.range(0, end), spansOf(info, loop::range, 0, end));
    }

    /** A full bus in the test layout, repeated for so long. */
    public Workload of(WorkingMode mode, Duration duration) throws IOException {
        long samples = Math.round(duration.toNanos() * 1e-9 * TransmitMode.SAMPLE_RATE_HZ);
        int frameSamples = TransmitMode.SYMBOLS_PER_FRAME * mode.transmitMode().symbolSamples();
        long frames = Math.ceilDiv(Math.min(samples, AUTBUS_LOOP_SAMPLES), frameSamples);
        // The clock is a hair further off, so that the frames take a whole number of samples and repeat without a jump.
        double busSamples = (double) frames * frameSamples;
        int loopSamples = (int) (busSamples / (1 + AUTBUS_CLOCK_PPM / 1e6));
        Conditions conditions = Conditions.of(AUTBUS_SNR_DB, (busSamples / loopSamples - 1) * 1e6, 1);
        try (SimulatedBus bus =
                SimulatedBus.testLayout(SampleFormat.RI16, mode, Optional.empty(), frames, conditions)) {
            MemorySource loop = MemorySource.load(bus, loopSamples);
            return of(
                    "a made-up full bus in mode " + mode,
                    layoutFor(bus.info()),
                    loop,
                    loop.range(0, samples),
                    Optional.empty());
        }
    }

    /** What the latest chain received with a good check. */
    public long good() {
        return good.sum();
    }

    private Workload of(
            String signal, RingLayout layout, MemorySource rehearsal, SampleSource source, Optional<Spans> spans) {
        Supplier<Optional<SpanTeam.Modem>> modem =
                () -> decoder.spanModem(source.info(), layout.blockSamples(), countAfresh());
        return new Workload(
                "receiving " + decoder.phy() + ": " + signal,
                layout,
                ring -> decoder.chain(source.info(), ring, countAfresh()),
                rehearsal,
                source,
                spans.filter(_ -> modem.get().isPresent())
                        .map(cut -> new Workload.Team(cut, () -> modem.get().orElseThrow())));
    }

    private Consumer<Reception> countAfresh() {
        good.reset();
        return reception -> good.add(reception.checkOk() ? 1 : 0);
    }

    private Optional<Spans> spansOf(StreamInfo info, Spans.Seeker seeker, long firstSample, long endSample) {
        long leadInSamples = decoder.reading(info).leadInSamples();
        return asStream
                ? Optional.empty()
                : Spans.of(info, seeker, firstSample, endSample, leadInSamples, layoutFor(info));
    }

    private RingLayout layoutFor(StreamInfo info) {
        return RingLayout.of(
                settings.threads(),
                settings.blockSamples().orElse(decoder.reading(info).blockSamples()));
    }

    private static MemorySource excerptOf(Segment segment) throws IOException {
        try (SampleSource source = segment.open()) {
            return MemorySource.load(source, EXCERPT_SAMPLES);
        }
    }
}
