package org.fieldwave.mac.autbus.link;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.plan.Allocations;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;

/**
 * Establish, update and release (8.2.4.4 to 8.2.4.6), and applications for groups, as a node asks for them. A node has
 * at most one channel for each service type. Each request ends in one confirmation with a status of table 80.
 */
public final class ChannelServices {
    private record Pending<T>(Retrier.Attempts attempts, Consumer<Outcome<T>> confirm) {
        void end(Outcome<T> outcome) {
            if (attempts.finish()) {
                confirm.accept(outcome);
            }
        }
    }

    private final BusNode node;
    private final Map<Integer, Pending<Channel>> applications = new HashMap<>();
    private final Map<BitSet, Pending<Integer>> groupApplications = new HashMap<>();
    private final Map<Integer, Runnable> samplers = new HashMap<>();
    private final List<Channel> draining = new ArrayList<>();
    private final Map<Integer, Retrier.Attempts> releases = new HashMap<>();

    ChannelServices(BusNode node) {
        this.node = node;
    }

    /** The node's channel for a service type. */
    public Optional<Channel> find(int serviceType) {
        return node.joinedBus()
                .flatMap(bus ->
                        bus.outbox.channel(serviceType).filter(channel -> bus.sender.frame() < channel.endFrame()));
    }

    /** Runs the action just before each period of that service type's channel, so that what it sends goes at once. */
    public void beforeEachPeriod(int serviceType, Runnable action) {
        samplers.put(serviceType, action);
    }

    public void establish(ChannelRequest request, Consumer<Outcome<Channel>> confirm) {
        if (find(request.serviceType()).isPresent()) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_CLASH_CONFIG));
        } else {
            apply(request, Channel.NONE, Limit.ESTABLISH_REQUESTS, confirm);
        }
    }

    /** Changes a channel while it runs, or renews its lease. If that is refused, the channel stays as it was. */
    public void update(ChannelRequest request, Consumer<Outcome<Channel>> confirm) {
        find(request.serviceType())
                .ifPresentOrElse(
                        channel -> apply(request, channel.id(), Limit.UPDATE_REQUESTS, confirm),
                        () -> confirm.accept(Outcome.failed(LinkStatus.DLMS_DLME_NO_EXIST)));
    }

    /** Gives a channel back once the DLPDU that is under way has ended. What still waits goes by the default channel. */
    public LinkStatus release(int serviceType) {
        Channel channel = find(serviceType).orElse(null);
        if (channel == null) {
            return LinkStatus.DLMS_DLME_NO_EXIST;
        }
        if (channel.isDefault()) {
            return LinkStatus.DLMS_ERR_PARA;
        }
        node.joinedBus().orElseThrow().outbox.detach(channel);
        draining.add(channel);
        return LinkStatus.DLMS_SUCCESS;
    }

    /** Asks for the address of a multicast group of these nodes (8.1.2.3). */
    public void requestGroup(BitSet members, Consumer<Outcome<Integer>> confirm) {
        BitSet key = members.get(0, NodeId.LAST + 1);
        boolean valid = !key.isEmpty() && key.equals(members);
        if (valid) {
            start(
                    groupApplications,
                    key,
                    Directory.multicastAssignment(NodeId.UNASSIGNED, key),
                    Limit.ESTABLISH_REQUESTS,
                    confirm);
        } else {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_ERR_PARA));
        }
    }

    void onFrame(Attachment bus) {
        for (int n = draining.size() - 1; n >= 0; n--) {
            if (bus.sender.isIdle(draining.get(n).id())) {
                sendRelease(bus, draining.remove(n));
            }
        }
    }

    void beforePeriod(Attachment bus, Channel channel) {
        Runnable sampler = samplers.get(channel.serviceType());
        if (sampler != null && bus.outbox.channel(channel.serviceType()).isPresent()) {
            if (bus.outbox.isWaiting(channel.serviceType()) || !bus.sender.isIdle(channel.id())) {
                node.count(LinkError.SYMBOL_CONFLICT);
            }
            sampler.run();
        }
    }

    void onOwnChannel(Channel channel) {
        answer(applications, channel.serviceType(), Outcome.of(LinkStatus.DLMS_SUCCESS, channel));
    }

    void onDownlink(Dlpdu dlpdu, int self) {
        switch (dlpdu.type()) {
            case RT_ALLOCATION, NRT_ALLOCATION -> {
                if (dlpdu.get(Field.DESTINATION) == self) {
                    Allocations.refusalIn(dlpdu).ifPresent(status -> onRefused(dlpdu.get(Field.SERVICE_TYPE), status));
                }
            }
            case MULTICAST_ASSIGNMENT -> {
                int group = dlpdu.get(Field.GROUP);
                answer(
                        groupApplications,
                        Directory.membersIn(dlpdu),
                        group == NodeId.UNASSIGNED
                                ? Outcome.failed(LinkStatus.DLMS_NO_RESOURCE)
                                : Outcome.of(LinkStatus.DLMS_SUCCESS, group));
            }
            case RESOURCE_RELEASE ->
                Optional.ofNullable(releases.remove(dlpdu.get(Field.CHANNEL))).ifPresent(Retrier.Attempts::finish);
            default -> {}
        }
    }

    void onLeft() {
        draining.clear();
    }

    private void onRefused(int serviceType, LinkStatus status) {
        if (status == LinkStatus.DLMS_NO_RESOURCE) {
            node.count(LinkError.NO_RESOURCE);
        }
        answer(applications, serviceType, Outcome.failed(status));
    }

    private void apply(ChannelRequest request, int channelId, Limit attempts, Consumer<Outcome<Channel>> confirm) {
        if (!request.isValid()) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_ERR_PARA));
        } else if (draining.stream().anyMatch(each -> each.serviceType() == request.serviceType())) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_CLASH_CONFIG));
        } else {
            start(applications, request.serviceType(), request.toDlpdu(node.nodeId(), channelId), attempts, confirm);
        }
    }

    private <K, T> void start(
            Map<K, Pending<T>> pending, K key, byte[] dlpdu, Limit attempts, Consumer<Outcome<T>> confirm) {
        if (!node.isJoined()) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_FAILED));
        } else if (pending.containsKey(key)) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_CLASH_CONFIG));
        } else {
            Retrier.Attempts started = node.retrier()
                    .start(node.limits().attempts(attempts), _ -> node.sendControl(dlpdu), () -> {
                        pending.remove(key);
                        confirm.accept(Outcome.failed(LinkStatus.DLMS_FAILED));
                    });
            pending.put(key, new Pending<>(started, confirm));
        }
    }

    private static <K, T> void answer(Map<K, Pending<T>> pending, K key, Outcome<T> outcome) {
        Pending<T> found = pending.remove(key);
        if (found != null) {
            found.end(outcome);
        }
    }

    private void sendRelease(Attachment bus, Channel channel) {
        bus.sender.close(channel.id());
        byte[] dlpdu = DlpduWriter.of(DlpduType.RESOURCE_RELEASE, NodeId.MANAGER, bus.node())
                .set(Field.CHANNEL, channel.id())
                .set(Field.SERVICE_TYPE, channel.serviceType())
                .build();
        int attempts = node.limits().attempts(Limit.UPDATE_REQUESTS);
        releases.put(
                channel.id(),
                node.retrier().start(attempts, _ -> node.sendControl(dlpdu), () -> releases.remove(channel.id())));
    }
}
