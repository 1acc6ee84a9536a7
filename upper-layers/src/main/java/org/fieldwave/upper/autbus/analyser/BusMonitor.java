package org.fieldwave.upper.autbus.analyser;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.Unpacker;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.BusView;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Demultiplexer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the DLPDUs of a whole bus, and hands them on in the order in which they began. It learns the channels from the
 * downlink subframe as a node does. Code blocks of no known channel are read as one stream for each side band.
 *
 * <p>One sender may also fill whole frames in one mode, as in the test layout, and let its DLPDUs run from band to band.
 * Until a second mode appears that reading is tried too, and each half-side band goes to the one that makes more of it.
 */
public final class BusMonitor implements CodeBlockHandler {
    /** A DLPDU that has not ended after this many frames is given up, so that those after it can be shown. */
    private static final int PATIENCE_FRAMES = 1024;

    private static final int DEFAULT_DOWNLINK_END = TransmitMode.SYNC_SYMBOLS + BusConfig.MIN_DOWNLINK_SYMBOLS;

    /** Stands in place of a channel's id for the reading of all code blocks as one stream. */
    private static final int WHOLE_FRAME = -3;

    private record Waiting(HeardDlpdu heard, boolean ofWholeFrame, long order) {}

    private final Consumer<HeardDlpdu> consumer;
    private final Unpacker downlink = new Unpacker(new Collector(Channel.DOWNLINK));
    private final List<Unpacker> strays =
            List.of(new Unpacker(new Collector(Channel.NONE)), new Unpacker(new Collector(Channel.NONE)));
    private final Unpacker wholeFrame = new Unpacker(new Collector(WHOLE_FRAME));
    private final PriorityQueue<Waiting> waiting = new PriorityQueue<>(
            Comparator.<Waiting>comparingLong(each -> each.heard.place().sample())
                    .thenComparing(each -> each.heard.place().band())
                    .thenComparingLong(Waiting::order));
    private @Nullable Learnt learnt;
    private @Nullable WorkingMode onlyMode;
    private boolean mixesModes;
    private long found;

    /** What is known of a bus whose frame ids are the receiver's counts plus an offset. */
    private final class Learnt implements BusView.Listener {
        private final BusView view;
        private final Demultiplexer channels;
        private final long offset;

        Learnt(BusConfig config, long offset) {
            this.offset = offset;
            view = new BusView(config);
            view.addListener(this);
            channels = new Demultiplexer(
                    config.cycleFrames(),
                    channel -> channel.id() == Channel.DOWNLINK ? downlink : new Unpacker(new Collector(channel.id())));
            channels.add(config.downlink(), Long.MIN_VALUE);
            channels.add(config.randomAccess(), Long.MIN_VALUE);
        }

        /** Only an update needs its notice. Another maker's node may use a new channel at once. */
        @Override
        public void onChannel(Channel channel, long fromFrame) {
            channels.add(channel, channels.listensTo(channel.id()) ? fromFrame : Long.MIN_VALUE);
        }

        @Override
        public void onChannelEnded(Channel channel) {
            channels.remove(channel.id());
        }

        @Override
        public void onGroups() {}
    }

    public BusMonitor(Consumer<HeardDlpdu> consumer) {
        this.consumer = consumer;
    }

    /** What it has learnt, once it has heard a basic configuration. */
    public Optional<BusView> view() {
        return Optional.ofNullable(learnt).map(bus -> bus.view);
    }

    @Override
    public void onBlock(CodeBlock block) {
        tryWholeFrame(block);
        Learnt bus = learnt;
        if (bus != null) {
            bus.view.expire(block.frame() + bus.offset);
            bus.channels.advanceTo(block.frame() + bus.offset);
            if (bus.channels.accept(block, block.frame() + bus.offset) != null) {
                return;
            }
        }
        boolean inDownlink = bus == null && block.band() == SideBand.LOWER && block.symbol() < DEFAULT_DOWNLINK_END;
        (inDownlink ? downlink : strays.get(block.band().index())).accept(block);
    }

    @Override
    public void onFrameEnd(long frame) {
        if (learnt != null) {
            learnt.channels.onFrameEnd();
        }
        long earliest = Long.MAX_VALUE;
        for (Unpacker unpacker : unpackers()) {
            BlockPlace begun = unpacker.unfinished();
            // Once the schedule is known, a stray DLPDU's end will come in a channel, if at all.
            boolean stray = learnt != null && strays.contains(unpacker);
            if (begun != null && frame - begun.frame() > (stray ? BusConfig.MAX_CYCLE_FRAMES : PATIENCE_FRAMES)) {
                unpacker.onGap();
            } else if (begun != null) {
                earliest = Math.min(earliest, begun.sample());
            }
        }
        handOnBefore(earliest);
    }

    @Override
    public void onStreamEnd() {
        unpackers().forEach(Unpacker::onGap);
        handOnBefore(Long.MAX_VALUE);
    }

    private List<Unpacker> unpackers() {
        List<Unpacker> all = new ArrayList<>(strays);
        all.add(wholeFrame);
        all.addAll(
                learnt == null ? List.of(downlink) : learnt.channels.unpackers().toList());
        return all;
    }

    private void tryWholeFrame(CodeBlock block) {
        if (block.crcOk() && !mixesModes) {
            mixesModes = onlyMode != null && onlyMode != block.mode();
            onlyMode = block.mode();
        }
        if (mixesModes) {
            wholeFrame.onGap();
        } else {
            wholeFrame.accept(block);
        }
    }

    private void handOnBefore(long sample) {
        while (!waiting.isEmpty() && waiting.element().heard.place().sample() < sample) {
            HeardDlpdu first = waiting.element().heard;
            List<HeardDlpdu> byChannel = new ArrayList<>();
            List<HeardDlpdu> byFrame = new ArrayList<>();
            while (!waiting.isEmpty()
                    && waiting.element().heard.place().sample() == first.place().sample()
                    && waiting.element().heard.place().band() == first.place().band()) {
                Waiting next = waiting.remove();
                (next.ofWholeFrame ? byFrame : byChannel).add(next.heard);
            }
            boolean better = goodIn(byFrame) > goodIn(byChannel)
                    || (!mixesModes && goodIn(byFrame) == goodIn(byChannel) && byFrame.size() < byChannel.size());
            (better ? byFrame : byChannel).forEach(consumer);
        }
    }

    private static long goodIn(List<HeardDlpdu> dlpdus) {
        return dlpdus.stream().filter(HeardDlpdu::crcOk).count();
    }

    private void learn(Dlpdu dlpdu, long count) {
        if (dlpdu.type() == DlpduType.BASIC_CONFIGURATION) {
            long offset = dlpdu.getLong(Field.FRAME_ID) - count;
            BusConfig.read(dlpdu)
                    .filter(config -> learnt == null
                            || learnt.offset != offset
                            || !learnt.view.config().equals(config))
                    .ifPresent(config -> learnt = new Learnt(config, offset));
        } else if (learnt != null) {
            learnt.view.learn(dlpdu, count + learnt.offset);
        }
    }

    private final class Collector implements Unpacker.Listener {
        private final int channel;

        Collector(int channel) {
            this.channel = channel;
        }

        @Override
        public void onDlpdu(Dlpdu dlpdu, BlockPlace place) {
            collect(dlpdu, true, place);
            boolean fromManager = channel == Channel.DOWNLINK
                    || (learnt == null && channel == Channel.NONE && dlpdu.type() == DlpduType.BASIC_CONFIGURATION);
            if (fromManager && dlpdu.isWellFormed()) {
                learn(dlpdu, place.frame());
            }
        }

        /** Where several senders share a stream, a broken DLPDU says nothing about the bus. */
        @Override
        public void onDamaged(Dlpdu dlpdu, BlockPlace place) {
            if (channel != Channel.NONE || learnt == null) {
                collect(dlpdu, false, place);
            }
        }

        private void collect(Dlpdu dlpdu, boolean crcOk, BlockPlace place) {
            OptionalInt known = channel >= 0 && channel != Channel.NONE ? OptionalInt.of(channel) : OptionalInt.empty();
            HeardDlpdu heard =
                    new HeardDlpdu(Dlpdu.of(dlpdu.toByteArray()), crcOk, new BlockPlace().copyPlaceFrom(place), known);
            waiting.add(new Waiting(heard, channel == WHOLE_FRAME, found++));
        }
    }
}
