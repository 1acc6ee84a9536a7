package org.fieldwave.mac.autbus.link;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.frame.Packer;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/** Walks through each frame, and fills every resource block of the node's channels just before it is due. */
final class Sender {
    private static final int MAX_BLOCK_OCTETS =
            TransmitMode.SYMBOLS_PER_FRAME * WorkingMode.MAX_BLOCKS_PER_SYMBOL * WorkingMode.MAX_BLOCK_OCTETS;

    /** What the sender needs of its node. */
    interface Owner {
        /** Comes before anything of the frame is sent. */
        void beforeFrame(long frame);

        /** Comes before the first resource block of each period of a channel. */
        void beforePeriod(Channel channel);

        void onSent(byte[] dlpdu, long frame);

        void onLate();
    }

    private record Change(Channel channel, long fromFrame, Packer.Source source) {}

    private record Lane(Channel channel, Packer packer) {}

    private record Duty(Lane lane, Channel.Turn turn) {}

    private final BusPort port;
    private final BusClock clock;
    private final int cycleFrames;
    private final Owner owner;
    private final Timer timer;
    private final Map<Integer, Lane> lanes = new HashMap<>();
    private final List<Change> changes = new ArrayList<>();
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[MAX_BLOCK_OCTETS]);
    private List<List<Duty>> dutiesByFrame = List.of();
    private List<Duty> duties = List.of();
    private boolean changed = true;
    private boolean stopped;
    private long frame;
    private int nextDuty;

    Sender(Host host, BusPort port, BusClock clock, int cycleFrames, Owner owner) {
        this.port = port;
        this.clock = clock;
        this.cycleFrames = cycleFrames;
        this.owner = owner;
        timer = host.newTimer(this::onDue);
        frame = clock.frameNear(
                        (double) (host.nowNs() + port.leadNs()) + clock.mode().frameNs() / 2.0)
                - 1;
        sleep();
    }

    /** The frame that is being sent. */
    long frame() {
        return frame;
    }

    /** Uses a channel from a frame on. A new revision goes on with the DLPDU that the old one had begun. */
    void open(Channel channel, long fromFrame, Packer.Source source) {
        changes.add(new Change(channel, fromFrame, source));
    }

    void close(int channelId) {
        changes.removeIf(change -> change.channel.id() == channelId);
        end(channelId);
    }

    /** Whether no DLPDU is half sent in the channel. */
    boolean isIdle(int channelId) {
        Lane lane = lanes.get(channelId);
        return lane == null || lane.packer.isIdle();
    }

    void stop() {
        stopped = true;
        timer.cancel();
    }

    private void onDue() {
        if (nextDuty < duties.size()) {
            send(duties.get(nextDuty++));
        } else {
            frame++;
            owner.beforeFrame(frame);
            plan();
        }
        sleep();
    }

    private void sleep() {
        if (!stopped) {
            double dueNs = nextDuty < duties.size()
                    ? clock.symbolStartNs(
                            frame, duties.get(nextDuty).turn.block().firstSymbol())
                    : clock.frameStartNs(frame + 1);
            timer.wakeAt((long) Math.floor(dueNs) - port.leadNs());
        }
    }

    private void plan() {
        while (!changes.isEmpty() && changes.getFirst().fromFrame <= frame) {
            Change change = changes.removeFirst();
            Lane former = lanes.get(change.channel.id());
            Packer packer = former == null ? new Packer(change.source, owner::onSent) : former.packer;
            lanes.put(change.channel.id(), new Lane(change.channel, packer));
            changed = true;
        }
        if (changed) {
            changed = false;
            dutiesByFrame = Stream.<List<Duty>>generate(ArrayList::new)
                    .limit(cycleFrames)
                    .toList();
            for (Lane lane : lanes.values()) {
                lane.channel
                        .turns(cycleFrames)
                        .forEach(turn -> dutiesByFrame.get(turn.frameInCycle()).add(new Duty(lane, turn)));
            }
            dutiesByFrame.forEach(each ->
                    each.sort(Comparator.comparingInt(duty -> duty.turn.block().firstSymbol())));
        }
        duties = dutiesByFrame.get(Math.floorMod(frame, cycleFrames));
        nextDuty = 0;
    }

    private void send(Duty duty) {
        Channel channel = duty.lane.channel;
        if (frame >= channel.endFrame()) {
            end(channel.id());
        }
        if (!lanes.containsKey(channel.id())) {
            return;
        }
        if (duty.turn.opensPeriod()) {
            owner.beforePeriod(channel);
        }
        ResourceBlock block = duty.turn.block();
        int length = stopped ? 0 : duty.lane.packer.fill(frame, octets, block.capacityOctets());
        if (length > 0 && !port.send(clock.frameStartNs(frame), clock.busPpm(), block, octets, length)) {
            owner.onLate();
        }
    }

    private void end(int channelId) {
        Lane lane = lanes.remove(channelId);
        if (lane != null) {
            lane.packer.abandon();
            changed = true;
        }
    }
}
