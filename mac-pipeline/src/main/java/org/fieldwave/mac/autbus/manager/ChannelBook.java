package org.fieldwave.mac.autbus.manager;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.plan.Allocations;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.plan.Extent;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;

/** Every channel of the bus: establish, update and release, as the management node decides them (8.2.4.4 to 8.2.4.6). */
final class ChannelBook {
    /** The management node answers everybody, so its default channel grows with the bus. */
    private static final int MEMBERS_PER_SYMBOL = 32;

    private final BusPlan plan;
    private final Allocator allocator;
    private final Map<Integer, Channel> channels = new LinkedHashMap<>();
    private final Set<Integer> kept = new HashSet<>();
    private int lastId = Channel.LAST_DEDICATED;
    private long nextEndFrame = Channel.FOREVER;

    ChannelBook(BusPlan plan) {
        this.plan = plan;
        allocator = new Allocator(plan.config());
    }

    List<Channel> all() {
        return List.copyOf(channels.values());
    }

    Optional<Channel> find(int id) {
        return Optional.ofNullable(channels.get(id));
    }

    boolean isCurrent(Channel channel) {
        return channel.equals(channels.get(channel.id()));
    }

    /** Marks a channel as configured: it stays when its node leaves (8.3.1.2.4). */
    void keep(Channel channel) {
        kept.add(channel.id());
    }

    /** The channels that a node loses when it leaves. */
    List<Channel> dynamicOf(int node) {
        return channels.values().stream()
                .filter(each -> each.sender() == node && !kept.contains(each.id()))
                .toList();
    }

    /** The node's default channel, which is made if need be: once a cycle, the least that can be given. */
    Optional<Channel> defaultChannel(int node, long frame) {
        int period = plan.config().cycleSymbols();
        int symbols = node == NodeId.MANAGER ? 1 + plan.members().size() / MEMBERS_PER_SYMBOL : 1;
        int octets = symbols * plan.defaultChannelMode().symbolOctets();
        return find(node)
                .or(() -> Optional.of(allocator.find(node, period, octets, _ -> plan.defaultChannelMode(), frame))
                        .filter(extents -> !extents.isEmpty())
                        .map(extents -> enter(new Channel(
                                node, 0, node, NodeId.BROADCAST, ServiceType.ANY, period, extents, Channel.FOREVER))));
    }

    /**
     * Makes the node's channel for a service type, or its next revision. A refusal changes nothing.
     *
     * @param settledFrame when the sender will surely have stopped using the earlier revision
     */
    Outcome<Channel> grant(int sender, ChannelRequest request, long frame, long settledFrame) {
        BusConfig config = plan.config();
        boolean greedy = request.octets() == ChannelRequest.ALL_THAT_IS_FREE;
        int period = greedy ? config.cycleSymbols() : allocator.periodSymbols(request.periodUs());
        if (period == 0 || request.mode().orElse(config.lowerMode()).transmitMode() != config.transmitMode()) {
            return Outcome.failed(LinkStatus.DLMS_ERR_PARA);
        }
        Optional<Channel> former = channels.values().stream()
                .filter(each -> each.sender() == sender && each.serviceType() == request.serviceType())
                .findFirst();
        int id = former.map(Channel::id).orElseGet(this::newId);
        Function<SideBand, WorkingMode> modes =
                band -> request.mode().orElse(band == SideBand.LOWER ? config.lowerMode() : config.upperMode());
        List<Extent> extents = greedy
                ? allocator.findAll(id, plan.spareSymbols(), modes, frame)
                : allocator.find(id, period, octetsPerPeriod(request, period), modes, frame);
        if (extents.isEmpty()) {
            return Outcome.failed(LinkStatus.DLMS_NO_RESOURCE);
        }
        former.ifPresent(channel -> allocator.hold(channel, settledFrame));
        int revision = former.map(channel -> (channel.revision() + 1) % Allocations.REVISIONS)
                .orElse(0);
        long leaseFrames = Math.ceilDiv((long) request.uses() * period, TransmitMode.SYMBOLS_PER_FRAME);
        long endFrame = request.uses() == 0 ? Channel.FOREVER : frame + 1 + Allocations.NOTICE_FRAMES + leaseFrames;
        return Outcome.of(
                LinkStatus.DLMS_SUCCESS,
                enter(new Channel(
                        id, revision, sender, request.receiver(), request.serviceType(), period, extents, endFrame)));
    }

    void release(Channel channel, long freeFromFrame) {
        channels.remove(channel.id());
        kept.remove(channel.id());
        allocator.hold(channel, freeFromFrame);
    }

    /** A lease is announced in whole periods, so it may run up to one longer. Its symbols rest for that long. */
    void expire(long frame) {
        if (frame + Allocations.NOTICE_FRAMES > nextEndFrame) {
            for (Channel channel : all()) {
                if (frame + Allocations.NOTICE_FRAMES > channel.endFrame()) {
                    release(channel, channel.endFrame() + plan.config().cycleFrames());
                }
            }
            nextEndFrame = channels.values().stream()
                    .mapToLong(Channel::endFrame)
                    .min()
                    .orElse(Channel.FOREVER);
        }
    }

    /** Real-time data must cross within one period. Other data needs only its rate, if the period is cut short. */
    private int octetsPerPeriod(ChannelRequest request, int period) {
        double share = period * plan.config().transmitMode().symbolNs() / (request.periodUs() * 1000.0);
        return ServiceType.isRealTime(request.serviceType())
                ? request.octets()
                : (int) Math.ceil(request.octets() * Math.min(1, share));
    }

    private Channel enter(Channel channel) {
        channels.put(channel.id(), channel);
        allocator.hold(channel, Channel.FOREVER);
        nextEndFrame = Math.min(nextEndFrame, channel.endFrame());
        return channel;
    }

    private int newId() {
        do {
            lastId = lastId == Channel.LAST_DEDICATED ? Channel.FIRST_DEDICATED : lastId + 1;
        } while (channels.containsKey(lastId));
        return lastId;
    }
}
