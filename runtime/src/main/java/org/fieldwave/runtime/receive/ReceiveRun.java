package org.fieldwave.runtime.receive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.LongConsumer;
import org.agrona.CloseHelper;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.iq.Recording;
import org.fieldwave.captures.iq.Segment;
import org.fieldwave.captures.packets.LinkType;
import org.fieldwave.captures.packets.Packet;
import org.fieldwave.captures.packets.PacketReader;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.Probe;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.dsp.ring.Run;
import org.fieldwave.dsp.ring.SpanTeam;
import org.fieldwave.dsp.ring.Spans;
import org.fieldwave.dsp.ring.Stage;
import org.jspecify.annotations.Nullable;

/**
 * Runs one decoder over inputs, one after the other, into one sink. Trouble with an input is an {@link
 * InputException}, after which the run can go on with the next; an {@link IOException} is the sink's or a radio's.
 */
public final class ReceiveRun {
    private static final int MAX_ADVISED_STREAMS = 3;

    /** A stream shorter than this many blocks is over before a second thread could help. */
    private static final int MIN_BLOCKS_FOR_A_TEAM = 4;

    private final Decoder decoder;
    private final ReceiveSettings settings;
    private final Consumer<String> warnings;
    private final Tally tally = new Tally();
    private final Delivery delivery;
    private final List<String> advice = new ArrayList<>();
    private final List<BiFunction<StreamInfo, RingLayout, Stage>> furtherStages = new ArrayList<>();
    private @Nullable StreamObserver observer;
    private int advisedStreams;
    private boolean live;
    private volatile boolean stopped;
    private volatile @Nullable Run running;
    private volatile @Nullable Input openPipe;
    private volatile DoubleSupplier inputProgress = () -> Double.NaN;

    /** The caller closes the sink. */
    public ReceiveRun(Decoder decoder, ReceiveSettings settings, ReceptionSink sink, Consumer<String> warnings) {
        this.decoder = decoder;
        this.settings = settings;
        this.warnings = warnings;
        delivery = new Delivery(sink, tally, settings.keepBad());
    }

    /** Appends a stage, made afresh for each stream, to the modem's. */
    public void addStage(BiFunction<StreamInfo, RingLayout, Stage> stage) {
        furtherStages.add(stage);
    }

    /** Lets an observer see the streams that follow. */
    public void observeWith(StreamObserver next) {
        observer = next;
    }

    /** Decodes a packet capture, or every recording that the input holds. */
    public void read(Input input) throws IOException {
        boolean isPipe = input.holdsPackets()
                ? input.sizeBytes().isEmpty()
                : !input.recordings().stream().allMatch(Recording::rereadable);
        openPipe = isPipe ? input : null;
        if (input.holdsPackets()) {
            readPackets(input);
        } else {

            readRecordings(input.recordings());
        }
    }

    /** Decodes a radio's stream until it ends or {@link #stop} is called. The caller closes the source. */
    public void listen(SampleSource source, String name, RingLayout layout) throws IOException {
        live = true;
        Chain chain = decoder.chain(source.info(), layout, delivery::deliver);
        Pipeline pipeline = pipelineOf(source, name, 0, Long.MAX_VALUE, chain);
        // The deep ring is moved to the old generation now, and not by a long pause while the radio runs.
        System.gc();
        work(pipeline, Origin.ofRadio(name));
        review(name);
    }

    /** Ends the run once what has been read is decoded. Any thread may call this. */
    public void stop() {
        stopped = true;
        Run run = running;
        if (run != null) {
            run.stop();
        }
        // A pipe whose writer has stalled would keep its reader waiting for ever.
        CloseHelper.quietClose(openPipe);
    }

    /** Whether a radio set the pace. */
    public boolean isLive() {
        return live;
    }

    public boolean isStopped() {
        return stopped;
    }

    public Tally tally() {
        return tally;
    }

    /** How much of the input in hand has been read, from 0 to 1; NaN if its end is not known. For any thread. */
    public double inputProgress() {
        return inputProgress.getAsDouble();
    }

    /** What was seen and what to try, if the run has found nothing. */
    public List<String> advice() {
        return tally.good() == 0 ? List.copyOf(advice) : List.of();
    }

    private void readRecordings(List<Recording> recordings) throws IOException {
        trackProgress(recordings);
        List<InputException> refusals = new ArrayList<>();
        int tried = 0;
        for (Recording recording : recordings) {
            warnIfRangeMisses(recording);
            for (Segment segment : recording.segments()) {
                if (stopped || samplesInRange(segment) == 0) {
                    continue;
                }
                tried++;
                try {
                    readSegment(recording, segment);
                } catch (InputException e) {
                    refusals.add(naming(recording.name(), e));
                }
            }
        }
        // A recording that was retuned away from the band for a while still gives the rest.
        if (tried > 0 && refusals.size() == tried) {
            throw refusals.getFirst();
        }
        if (!refusals.isEmpty()) {
            warnings.accept(
                    refusals.getFirst().getMessage() + " (" + refusals.size() + " of " + tried + " segments left out)");
        }
    }

    private void readSegment(Recording recording, Segment segment) throws IOException {
        decoder.beforeSegment(recording, segment, settings.start(), settings.end());
        Decoder.Reading reading = decoder.reading(segment.info());
        long from = Math.max(segment.firstSample(), settings.start() - reading.leadInSamples());
        long to = Math.min(segment.endSample(), settings.end() + reading.leadOutSamples());
        int blockSamples = blockSamples(reading);
        int threads = (to - from) / blockSamples < MIN_BLOCKS_FOR_A_TEAM ? 1 : settings.threads();
        RingLayout layout = RingLayout.of(threads, blockSamples);
        Consumer<Reception> inRange = reception -> {
            // A frame cropped inside its preamble began before the segment, and belongs to the range that starts it.
            long start = Math.max(reception.startSample(), segment.firstSample());
            if (start >= settings.start() && start < settings.end()) {
                delivery.deliver(reception);
            }
        };
        // An observer and a further stage must see every block once, and in order.
        Optional<Spans> spans = recording.seeks() && observer == null && furtherStages.isEmpty()
                ? Spans.of(segment.info(), segment::open, from, to, reading.leadInSamples(), layout)
                : Optional.empty();
        Optional<Run> team = spans.flatMap(cut -> decoder.spanModem(segment.info(), blockSamples, inRange)
                .map(modem -> new SpanTeam(cut, modem, Probe.NONE, sampleCounter(cut))));
        if (team.isPresent()) {
            work(team.get(), Origin.of(recording, segment));
        } else {
            Chain chain = decoder.chain(segment.info(), layout, inRange);
            try (SampleSource source = segment.open(from, to)) {
                Run ring = pipelineOf(source, recording.name(), settings.start(), settings.end(), chain);
                work(ring, Origin.of(recording, segment));
            }
        }
        review(recording.name());
    }

    private void work(Run run, Origin origin) throws IOException {
        running = run;
        if (stopped) {
            run.stop();
        }
        delivery.begin(origin);
        tally.add(run.run());
    }

    private LongConsumer sampleCounter(Spans spans) {
        AtomicLong counted = new AtomicLong(Math.clamp(spans.firstSample(), settings.start(), settings.end()));
        return reachedSample -> {
            long upTo = Math.clamp(reachedSample, settings.start(), settings.end());
            tally.countSamples(upTo - counted.getAndSet(upTo), spans.info().rateHz());
        };
    }

    private Pipeline pipelineOf(SampleSource source, String name, long fromSample, long toSample, Chain chain) {
        StreamObserver onlooker = Objects.requireNonNullElse(observer, StreamObserver.NOBODY);
        onlooker.onStream(source.info(), chain);
        Chain whole = chain.followedBy(furtherStages.stream()
                .map(stage -> stage.apply(source.info(), chain.layout()))
                .toList());
        return new Pipeline(new MeteredSource(source, name, fromSample, toSample, tally, onlooker), whole, onlooker);
    }

    private void readPackets(Input input) throws IOException {
        long read = 0;
        long unreadable = 0;
        int unreadableType = 0;
        Consumer<Reception> deliver = delivery::deliver;
        try (PacketReader reader = input.packets()) {
            inputProgress = () -> input.sizeBytes().isPresent()
                    ? (double) reader.position() / input.sizeBytes().getAsLong()
                    : Double.NaN;

            for (; !stopped && read < settings.end() && reader.next(); read++) {
                Packet packet = reader.packet();
                if (read == 0) {
                    delivery.begin(Origin.ofPackets(
                            input.name(), packet.timeNs(), input.sizeBytes().isEmpty()));
                }
                // The decoder sees the packets before the range too, and may learn keys from them.
                boolean inRange = read >= settings.start();
                if (!decoder.unpack(packet, inRange ? deliver : _ -> {})) {
                    unreadable++;
                    unreadableType = packet.linkType();
                }
                if (inRange) {
                    tally.countPacket();
                }
            }
        }
        reportUnreadable(input.name(), unreadable, read, unreadableType);
    }

    private void reportUnreadable(String name, long unreadable, long read, int linkType) {
        String problem = name + ": " + unreadable + " of " + read + " packets hold no " + decoder.noun() + " for --phy "
                + decoder.phy() + " (" + LinkType.describe(linkType) + ")";
        if (unreadable > 0 && unreadable == read) {
            throw new InputException(problem + "; is it the right capture and the right --phy?");
        }
        if (unreadable > 0) {
            warnings.accept(problem);
        }
    }

    private int blockSamples(Decoder.Reading reading) {
        return settings.blockSamples().orElse(reading.blockSamples());
    }

    private long samplesInRange(Segment segment) {
        long from = Math.max(segment.firstSample(), settings.start());
        return Math.max(0, Math.min(segment.endSample(), settings.end()) - from);
    }

    private void trackProgress(List<Recording> recordings) {
        long before = tally.samples();
        double total = recordings.stream()
                .flatMap(recording -> recording.segments().stream())
                .mapToDouble(this::samplesInRange)
                .sum();
        boolean known = total < ReceiveSettings.ALL / 2.0;
        inputProgress = () -> known ? (tally.samples() - before) / total : Double.NaN;
    }

    private void warnIfRangeMisses(Recording recording) {
        long end = recording.segments().stream()
                .mapToLong(Segment::endSample)
                .max()
                .orElse(0);
        if (settings.start() > 0 && settings.start() >= end) {
            warnings.accept(recording.name() + " ends at sample " + end + ", before --start " + settings.start());
        }
    }

    private void review(String name) {
        decoder.streamWarnings().forEach(warning -> warnings.accept(name + ": " + warning));
        if (tally.good() == 0 && advisedStreams++ < MAX_ADVISED_STREAMS) {
            decoder.streamAdvice().stream()
                    .map(hint -> name + ": " + hint)
                    .filter(line -> !advice.contains(line))
                    .forEach(advice::add);
        }
    }

    private static InputException naming(String name, InputException e) {
        String message = String.valueOf(e.getMessage());
        return message.contains(name) ? e : new InputException(name + ": " + message, e);
    }
}
