package org.fieldwave.mac.autbus.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeState;

/**
 * What a listener knows of a configured bus, all of it learnt from the downlink subframe. Terminal nodes, the analyser
 * and the management node itself keep one.
 */
public final class BusView {
    /** Hears of changes to the channels. */
    public interface Listener {
        /** A new channel, or a new revision, holds from this frame. */
        void onChannel(Channel channel, long fromFrame);

        void onChannelEnded(Channel channel);

        /** Who belongs to a group has changed. */
        void onGroups();
    }

    private final BusConfig config;
    private final Directory directory = new Directory();
    private final Allocations allocations = new Allocations();
    private final Map<Integer, Channel> channels = new LinkedHashMap<>();
    private final List<Listener> listeners = new ArrayList<>();
    private long nextEndFrame = Channel.FOREVER;

    public BusView(BusConfig config) {
        this.config = config;
    }

    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    public BusConfig config() {
        return config;
    }

    public Directory directory() {
        return directory;
    }

    /** The most recently learnt comes last. */
    public Collection<Channel> channels() {
        return Collections.unmodifiableCollection(channels.values());
    }

    /** Takes a well-formed DLPDU of the downlink subframe. False if it tells of what cannot be. */
    public boolean learn(Dlpdu dlpdu, long frame) {
        switch (dlpdu.type()) {
            case ADDRESS_ASSIGNMENT -> directory.learnAddresses(dlpdu);
            case MULTICAST_ASSIGNMENT -> {
                if (directory.learnGroup(dlpdu)) {
                    listeners.forEach(Listener::onGroups);
                }
            }
            case ACCESS_NOTIFICATION ->
                directory.learnState(dlpdu.get(Field.SOURCE), dlpdu.get(Field.NODE_STATE) == NodeState.OFFLINE.code());
            case RESOURCE_RELEASE -> end(dlpdu.get(Field.CHANNEL));
            case RT_ALLOCATION, NRT_ALLOCATION -> {
                return learnAllocation(dlpdu, frame);
            }
            default -> {}
        }
        return true;
    }

    /** Ends the channels whose time is up by this frame. */
    public void expire(long frame) {
        if (frame >= nextEndFrame) {
            channels.values().stream()
                    .filter(channel -> channel.endFrame() <= frame)
                    .toList()
                    .forEach(channel -> end(channel.id()));
            nextEndFrame = channels.values().stream()
                    .mapToLong(Channel::endFrame)
                    .min()
                    .orElse(Channel.FOREVER);
        }
    }

    private boolean learnAllocation(Dlpdu part, long frame) {
        Channel known = channels.get(part.get(Field.CHANNEL));
        boolean repeated = known != null && known.revision() == part.get(Field.REVISION) && part.get(Field.PARTS) > 0;
        if (repeated || Allocations.refusalIn(part).isPresent()) {
            return true;
        }
        Channel channel = allocations.accept(part, frame).orElse(null);
        if (channel == null || channel.equals(known)) {
            return true;
        }
        if (channel.extents().isEmpty() || !config.admits(channel)) {
            return false;
        }
        channels.remove(channel.id());
        channels.put(channel.id(), channel);
        nextEndFrame = Math.min(nextEndFrame, channel.endFrame());
        listeners.forEach(listener -> listener.onChannel(channel, frame + Allocations.NOTICE_FRAMES));
        return true;
    }

    private void end(int channelId) {
        Channel ended = channels.remove(channelId);
        if (ended != null) {
            listeners.forEach(listener -> listener.onChannelEnded(ended));
        }
    }
}
