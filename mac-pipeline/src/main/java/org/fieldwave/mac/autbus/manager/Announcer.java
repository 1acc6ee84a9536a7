package org.fieldwave.mac.autbus.manager;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.frame.ClockAction;
import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.NodeState;
import org.fieldwave.mac.autbus.plan.Allocations;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.type.LinkStatus;

/** Words what the management node has to say, from the state of the bus at the moment of saying it. */
final class Announcer {
    private static final int ADDRESSES_PER_DLPDU = 16;
    private static final long SECOND_NS = 1_000_000_000;

    private final BusConfig config;
    private final BusClock clock;
    private final Roster roster;
    private final ChannelBook book;
    private final Downlink downlink = new Downlink(this::wholeState);
    private final Downlink.Wording configuration = this::configuration;
    private final Downlink.Wording announcement = _ -> announcement();
    private final Downlink.Wording time =
            frame -> timed(NodeId.BROADCAST, 0, ClockAction.INDICATION, frame).build();
    private final Downlink.Wording heartbeat = _ -> query(NodeId.BROADCAST, Command.HEARTBEAT);
    private NodeState state = NodeState.INITIALIZING;

    Announcer(BusConfig config, BusClock clock, Roster roster, ChannelBook book) {
        this.config = config;
        this.clock = clock;
        this.roster = roster;
        this.book = book;
    }

    Downlink downlink() {
        return downlink;
    }

    boolean isRunning() {
        return state == NodeState.RUNNING;
    }

    void startRunning() {
        state = NodeState.RUNNING;
    }

    void sayConfiguration() {
        downlink.sayRegularly(configuration);
    }

    void sayAnnouncement() {
        downlink.sayRegularly(announcement);
    }

    void sayTime() {
        downlink.sayRegularly(time);
    }

    void sayHeartbeat() {
        downlink.sayRegularly(heartbeat);
    }

    void sayAddress(int node) {
        downlink.announce(new Downlink.Topic(DlpduType.ADDRESS_ASSIGNMENT, node), List.of(addresses(node, 1)));
    }

    void sayGroup(int address, BitSet members) {
        downlink.announce(
                new Downlink.Topic(DlpduType.MULTICAST_ASSIGNMENT, address),
                List.of(_ -> Directory.multicastAssignment(address, members)));
    }

    void sayChannel(Channel channel) {
        downlink.announce(new Downlink.Topic(DlpduType.RT_ALLOCATION, channel.id()), parts(channel));
    }

    void sayRefusal(int node, int serviceType, LinkStatus status) {
        downlink.sayOnce(
                new Downlink.Topic(DlpduType.RESOURCE_APPLICATION, node << Byte.SIZE | serviceType),
                _ -> Allocations.refusal(node, serviceType, status));
    }

    /** A default channel has its node's id, and so may exist again by the time that its end is said. */
    void sayReleased(int channelId) {
        downlink.announce(
                new Downlink.Topic(DlpduType.RESOURCE_RELEASE, channelId),
                List.of(_ -> book.find(channelId).isPresent()
                        ? null
                        : DlpduWriter.of(DlpduType.RESOURCE_RELEASE, NodeId.BROADCAST, NodeId.MANAGER)
                                .set(Field.CHANNEL, channelId)
                                .build()));
    }

    /** Passes on to everybody that a node has left, or is back. */
    void sayPresence(int node) {
        downlink.announce(new Downlink.Topic(DlpduType.ACCESS_NOTIFICATION, node), List.of(presence(node)));
    }

    void sayQuery(int node, Command command) {
        downlink.sayOnce(
                new Downlink.Topic(DlpduType.STATUS_QUERY, node << Byte.SIZE | command.code()),
                _ -> query(node, command));
    }

    /** Asks every node to answer, so that its delay can be measured. */
    void sayMeasurement(int sequence) {
        downlink.sayOnce(
                new Downlink.Topic(DlpduType.CLOCK, NodeId.BROADCAST),
                frame -> timed(NodeId.BROADCAST, sequence, ClockAction.REQUEST, frame)
                        .build());
    }

    /** Tells a node its delay and the time. To a node that is joining, this is its admission. */
    void sayDelay(Roster.Entry node, int sequence) {
        downlink.sayOnce(
                new Downlink.Topic(DlpduType.CLOCK, node.id),
                frame -> timed(node.id, sequence, ClockAction.CONFIRMATION, frame)
                        .set(Field.AVERAGE_DELAY_NS, Math.round(node.averageDelayNs))
                        .set(Field.DELAY_NS, Math.round(node.delayNs))
                        .build());
    }

    /** Default channels come last, so that a node knows all that is kept for it before it can join. */
    private List<Downlink.Wording> wholeState() {
        List<Downlink.Wording> all = new ArrayList<>();
        for (int first = 0; first < roster.nodes().size(); first += ADDRESSES_PER_DLPDU) {
            all.add(addresses(first, ADDRESSES_PER_DLPDU));
        }
        for (int index = 0; index < roster.groups().size(); index++) {
            byte[] dlpdu = Directory.multicastAssignment(
                    NodeId.ofGroup(index), roster.groups().get(index));
            all.add(_ -> dlpdu);
        }
        book.all().stream()
                .sorted(Comparator.comparing(Channel::isDefault))
                .forEach(channel -> all.addAll(parts(channel)));
        roster.nodes().stream().filter(node -> node.wasAway).forEach(node -> all.add(presence(node.id)));
        return all;
    }

    private Downlink.Wording addresses(int first, int count) {
        return _ -> Directory.addressAssignment(
                first,
                roster.nodes().stream()
                        .skip(first)
                        .limit(count)
                        .map(node -> node.mac)
                        .toList());
    }

    private List<Downlink.Wording> parts(Channel channel) {
        return IntStream.rangeClosed(1, Allocations.partsOf(channel))
                .<Downlink.Wording>mapToObj(
                        part -> frame -> book.isCurrent(channel) ? Allocations.write(channel, part, frame) : null)
                .toList();
    }

    private Downlink.Wording presence(int id) {
        return _ -> DlpduWriter.of(DlpduType.ACCESS_NOTIFICATION, NodeId.BROADCAST, id)
                .set(Field.MAC, roster.nodes().get(id).mac)
                .set(Field.NODE_STATE, roster.nodes().get(id).online ? NodeState.RUNNING : NodeState.OFFLINE)
                .build();
    }

    private byte[] configuration(long frame) {
        return counted(DlpduWriter.of(DlpduType.BASIC_CONFIGURATION))
                .set(Field.VERSION, BusConfig.PROTOCOL_VERSION)
                .set(Field.FRAME_ID, frame)
                .set(Field.ACCESS_STATUS, state)
                .set(Field.DOWNLINK_SYMBOLS, config.downlinkSymbols())
                .build();
    }

    private byte[] announcement() {
        return counted(DlpduWriter.of(DlpduType.ANNOUNCEMENT, NodeId.BROADCAST, NodeId.MANAGER))
                .set(Field.COMMAND, Command.ANNOUNCEMENT)
                .build();
    }

    private DlpduWriter counted(DlpduWriter out) {
        return config.write(out)
                .set(Field.NODE_COUNT, roster.nodes().size())
                .set(Field.GROUP_COUNT, roster.groups().size());
    }

    private DlpduWriter timed(int destination, int sequence, ClockAction action, long frame) {
        return DlpduWriter.of(DlpduType.CLOCK, destination, NodeId.MANAGER)
                .set(Field.SEQUENCE, sequence)
                .set(Field.ACTION, action)
                .set(Field.FRAME_ID_LOW, frame & Field.FRAME_ID_LOW.max())
                .set(Field.SECONDS, clock.timeOfFrameNs(frame) / SECOND_NS)
                .set(Field.NANOSECONDS, clock.timeOfFrameNs(frame) % SECOND_NS)
                .set(Field.STATUS, LinkStatus.DLCSS_SUCCESS);
    }

    private static byte[] query(int node, Command command) {
        return DlpduWriter.of(DlpduType.STATUS_QUERY, node, NodeId.MANAGER)
                .set(Field.COMMAND, command)
                .build();
    }
}
