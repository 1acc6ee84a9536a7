package org.fieldwave.mac.autbus.data;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.autbus.frame.Fragments;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.Packer;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.plan.BusView;
import org.fieldwave.mac.autbus.plan.Channel;
import org.jspecify.annotations.Nullable;

/**
 * What a node has to send, by channel (figure 33). A TYPE with a channel of its own waits for that channel, if its
 * destination listens there. All else shares the default channel; while the node holds an on-demand channel, the
 * non-real-time queues go by that instead.
 */
public final class Outbox {

    private static final int FIRST_NON_REAL_TIME_QUEUE = ServiceType.queueOf(ServiceType.FIRST_NON_REAL_TIME);

    /** A DLPDU blocks its channel until it ends, so it is kept to about this many cycles. */
    private static final int CYCLES_PER_DLPDU = 2;

    private static final int MIN_PAYLOAD_OCTETS = 64;

    private record Outlet(Channel channel, int octetsPerCycle, PriorityQueues queues) {}

    private final BusView view;
    private final List<Integer> depths;
    private final Fragments fragments;
    private final PriorityQueues shared = new PriorityQueues();
    private final Map<Integer, Outlet> outlets = new HashMap<>();

    /** The depths are of the eight queues, in messages. */
    public Outbox(BusView view, List<Integer> depths, RandomGenerator random) {
        this.view = view;
        this.depths = List.copyOf(depths);
        fragments = new Fragments(random.nextInt(Fragments.TAGS));
    }

    /** Starts to use a channel of the node's own, or a new revision of it. */
    public void attach(Channel channel) {
        int type = keyOf(channel);
        Outlet former = outlets.get(type);
        boolean sharing = type == ServiceType.ANY || type == ServiceType.ON_DEMAND;
        PriorityQueues queues = sharing ? shared : former == null ? new PriorityQueues() : former.queues;
        outlets.put(
                type, new Outlet(channel, channel.octetsPerCycle(view.config().cycleFrames()), queues));
    }

    /** Stops using a channel. What still waits for it goes by the default channel. */
    public void detach(Channel channel) {
        Outlet outlet = outlets.get(keyOf(channel));
        if (outlet != null && outlet.channel.id() == channel.id()) {
            outlets.remove(keyOf(channel));
            if (outlet.queues != shared) {
                outlet.queues.moveTo(shared);
            }
        }
    }

    /** The node's channel for a service type, {@link ServiceType#ANY} and {@link ServiceType#ON_DEMAND} included. */
    public Optional<Channel> channel(int serviceType) {
        return Optional.ofNullable(outlets.get(serviceType)).map(Outlet::channel);
    }

    /** In the order of their ids. */
    public List<Channel> channels() {
        return outlets.values().stream()
                .map(Outlet::channel)
                .sorted(Comparator.comparingInt(Channel::id))
                .toList();
    }

    /** What feeds a channel, for as long as it is attached. */
    public Packer.Source sourceFor(Channel channel) {
        return new Feed(keyOf(channel), channel.id());
    }

    /** Queues a control DLPDU for the default channel. False if its queue is full. */
    public boolean offerControl(byte[] dlpdu) {
        boolean room = shared.length(0) < depths.getFirst();
        if (room) {
            shared.add(Parcel.of(0, List.of(dlpdu), () -> {}), false);
        }
        return room;
    }

    /** Whether anything waits for the channel of this service type. */
    public boolean isWaiting(int serviceType) {
        Outlet outlet = outlets.get(serviceType);
        return outlet != null && outlet.queues.peek(0, ServiceType.QUEUES) != null;
    }

    /** How many cycles the default channel would take over the non-real-time data that waits. */
    public int backlogCycles() {
        Outlet outlet = outlets.get(ServiceType.ANY);
        return outlet == null ? 0 : shared.octetsFrom(FIRST_NON_REAL_TIME_QUEUE) / Math.max(1, outlet.octetsPerCycle);
    }

    boolean hasChannelFor(Route route) {
        return dedicated(route) != null;
    }

    boolean hasRoom(Route route) {
        return queuesFor(route).length(route.serviceType()) < depths.get(ServiceType.queueOf(route.serviceType()));
    }

    /** The DLPDUs of a message, sized for the channel that it will take. */
    List<byte[]> cut(Route route, int source, byte[] message) {
        Outlet outlet = dedicated(route);
        if (outlet == null && !ServiceType.isRealTime(route.serviceType())) {
            outlet = outlets.get(ServiceType.ON_DEMAND);
        }
        outlet = outlet == null ? outlets.get(ServiceType.ANY) : outlet;
        int wanted = Math.max(MIN_PAYLOAD_OCTETS, outlet == null ? 0 : CYCLES_PER_DLPDU * outlet.octetsPerCycle);
        return fragments.cut(route.serviceType(), route.destination(), source, message, wanted);
    }

    /** Takes no notice of the queue's depth, which is for new messages only. */
    void add(Route route, Parcel parcel, boolean ahead) {
        queuesFor(route).add(parcel, ahead);
    }

    private PriorityQueues queuesFor(Route route) {
        Outlet outlet = dedicated(route);
        return outlet == null ? shared : outlet.queues;
    }

    private @Nullable Outlet dedicated(Route route) {
        Outlet outlet = outlets.get(route.serviceType());
        boolean heard = outlet != null
                && (route.destination() == NodeId.MANAGER
                        || view.directory().reaches(outlet.channel.receiver(), route.destination()));
        return heard ? outlet : null;
    }

    private static int keyOf(Channel channel) {
        return channel.isDefault() ? ServiceType.ANY : channel.serviceType();
    }

    private final class Feed implements Packer.Source {
        private final int serviceType;
        private final int channelId;
        private @Nullable Parcel finishing;

        Feed(int serviceType, int channelId) {
            this.serviceType = serviceType;
            this.channelId = channelId;
        }

        @Override
        public byte @Nullable [] next(long frame) {
            Outlet outlet = outlets.get(serviceType);
            if (outlet == null || outlet.channel.id() != channelId) {
                return null;
            }
            boolean shedding = serviceType == ServiceType.ANY && outlets.containsKey(ServiceType.ON_DEMAND);
            int first = serviceType == ServiceType.ON_DEMAND ? FIRST_NON_REAL_TIME_QUEUE : 0;
            int end = shedding ? FIRST_NON_REAL_TIME_QUEUE : ServiceType.QUEUES;
            for (Parcel parcel = outlet.queues.peek(first, end);
                    parcel != null;
                    parcel = outlet.queues.peek(first, end)) {
                byte[] dlpdu = parcel.take();
                if (parcel.isSpent()) {
                    outlet.queues.remove(parcel);
                    finishing = dlpdu == null ? null : parcel;
                }
                if (dlpdu != null) {
                    return dlpdu;
                }
            }
            return null;
        }

        @Override
        public void onFinished() {
            Parcel parcel = finishing;
            finishing = null;
            if (parcel != null) {
                parcel.sent();
            }
        }
    }
}
