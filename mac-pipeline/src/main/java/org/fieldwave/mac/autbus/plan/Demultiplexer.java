package org.fieldwave.mac.autbus.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.frame.Unpacker;
import org.jspecify.annotations.Nullable;

/** Sorts received code blocks into the channels that are listened to, and finds each channel's DLPDUs. */
public final class Demultiplexer {
    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;

    private record Change(Channel channel, long fromFrame) {}

    private final int cycleFrames;
    private final Function<Channel, Unpacker> unpackers;
    private final Map<Integer, Lane> lanes = new LinkedHashMap<>();
    private final List<Change> changes = new ArrayList<>();
    private final List<Lane> holding = new ArrayList<>();

    /** For each half-side band of the cycle, its lane and how many of that lane's code blocks precede it. */
    private final @Nullable Lane[] laneAt;

    private final int[] blocksBefore;
    private boolean changed;

    /** The function is asked once for each channel, however often that is updated. */
    public Demultiplexer(int cycleFrames, Function<Channel, Unpacker> unpackers) {
        this.cycleFrames = cycleFrames;
        this.unpackers = unpackers;
        laneAt = new Lane[cycleFrames * 2 * SYMBOLS];
        blocksBefore = new int[laneAt.length];
    }

    /** Listens to a channel from a frame on. It displaces any that it overlaps, whose end must have been missed. */
    public void add(Channel channel, long fromFrame) {
        changes.removeIf(change -> change.channel.id() == channel.id() && change.fromFrame >= fromFrame);
        changes.add(new Change(channel, fromFrame));
    }

    public boolean listensTo(int channelId) {
        return lanes.containsKey(channelId);
    }

    public void remove(int channelId) {
        changes.removeIf(change -> change.channel.id() == channelId);
        Lane lane = lanes.get(channelId);
        if (lane != null) {
            drop(lane);
        }
    }

    /** Makes the changes that are due by this frame. Returns whether the {@link #schedule} has changed since last time. */
    public boolean advanceTo(long frame) {
        for (int n = 0; n < changes.size(); ) {
            if (changes.get(n).fromFrame <= frame) {
                install(changes.remove(n).channel);
            } else {
                n++;
            }
        }
        boolean result = changed;
        changed = false;
        return result;
    }

    /** Takes a block of the frame with this id. Returns its channel, or null if that is not listened to. */
    public @Nullable Channel accept(CodeBlock block, long frame) {
        int place = place(Math.floorMod(frame, cycleFrames), block.band(), block.symbol());
        Lane lane = laneAt[place];
        if (lane == null) {
            return null;
        }
        Channel channel = lane.channel;
        long number = Math.floorDiv(frame, cycleFrames) * lane.blocksPerCycle + blocksBefore[place] + block.index();
        if (lane.sideBySide) {
            lane.hold(block, number);
        } else {
            lane.unpack(block, number);
        }
        return channel;
    }

    public void onFrameEnd() {
        while (!holding.isEmpty()) {
            holding.removeLast().unpackHeld();
        }
    }

    /** The unpackers of the channels that are listened to. */
    public Stream<Unpacker> unpackers() {
        return lanes.values().stream().map(lane -> lane.unpacker);
    }

    /** For the modem, whose count of frames reads {@code firstFrame} at the start of a cycle. */
    public Schedule schedule(long firstFrame, boolean exclusive) {
        List<List<ResourceBlock>> cycle = Stream.<List<ResourceBlock>>generate(ArrayList::new)
                .limit(cycleFrames)
                .toList();
        for (Lane lane : lanes.values()) {
            lane.turns.forEach(turn -> cycle.get(turn.frameInCycle()).add(turn.block()));
        }
        return new Schedule(firstFrame, cycle, exclusive);
    }

    private void install(Channel channel) {
        Lane lane = lanes.computeIfAbsent(channel.id(), _ -> new Lane(channel));
        vacate(lane);
        lane.channel = channel;
        lane.turns = channel.turns(cycleFrames);
        lane.blocksPerCycle = 0;
        lane.sideBySide = false;
        lane.lastNumber = Lane.UNKNOWN;
        int busyUntil = 0;
        for (Channel.Turn turn : lane.turns) {
            ResourceBlock block = turn.block();
            lane.sideBySide |= turn.frameInCycle() * SYMBOLS + block.firstSymbol() < busyUntil;
            busyUntil = turn.frameInCycle() * SYMBOLS + block.endSymbol();
            for (int symbol = block.firstSymbol(); symbol < block.endSymbol(); symbol++) {
                int place = place(turn.frameInCycle(), block.band(), symbol);
                Lane former = laneAt[place];
                if (former != null && former != lane) {
                    drop(former);
                }
                laneAt[place] = lane;
                blocksBefore[place] = lane.blocksPerCycle;
                lane.blocksPerCycle +=
                        symbol < block.firstDataSymbol() ? 0 : block.mode().blocksPerSymbol();
            }
        }
    }

    private void drop(Lane lane) {
        lanes.remove(lane.channel.id());
        vacate(lane);
    }

    private void vacate(Lane lane) {
        for (Channel.Turn turn : lane.turns) {
            int first =
                    place(turn.frameInCycle(), turn.block().band(), turn.block().firstSymbol());
            Arrays.fill(laneAt, first, first + turn.block().symbols(), null);
        }
        changed = true;
    }

    private static int place(int frameInCycle, SideBand band, int symbol) {
        return (2 * frameInCycle + band.index()) * SYMBOLS + symbol;
    }

    private static final class Held {
        private final CodeBlock block = new CodeBlock();
        private long number;
    }

    /** The receiving end of one channel. */
    private final class Lane {
        private static final long UNKNOWN = Long.MIN_VALUE;

        private final Unpacker unpacker;
        private final List<Held> held = new ArrayList<>();
        private Channel channel;
        private List<Channel.Turn> turns = List.of();
        private int blocksPerCycle;
        private long lastNumber = UNKNOWN;
        private int heldCount;

        /** Whether it uses both side bands at once, so that its code blocks arrive out of order. */
        private boolean sideBySide;

        Lane(Channel channel) {
            this.channel = channel;
            unpacker = unpackers.apply(channel);
        }

        void unpack(CodeBlock block, long number) {
            if (lastNumber != UNKNOWN && number != lastNumber + 1 && unpacker.unfinished() != null) {
                unpacker.onGap();
            }
            lastNumber = number;
            unpacker.accept(block);
        }

        void hold(CodeBlock block, long number) {
            if (heldCount == 0) {
                holding.add(this);
            }
            if (heldCount == held.size()) {
                held.add(new Held());
            }
            int at = heldCount++;
            held.get(at).block.copyFrom(block);
            held.get(at).number = number;
            for (; at > 0 && held.get(at - 1).number > number; at--) {
                Collections.swap(held, at - 1, at);
            }
        }

        void unpackHeld() {
            for (int n = 0; n < heldCount; n++) {
                unpack(held.get(n).block, held.get(n).number);
            }
            heldCount = 0;
        }
    }
}
