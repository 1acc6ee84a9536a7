package org.fieldwave.mac.autbus.manager;

import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.NodeState;
import org.fieldwave.mac.autbus.frame.Packer;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;

/** The management node's data link management entity (8.3.1). It is given frames and DLPDUs, and fills the downlink. */
public final class Manager {
    /** Initial access ends when the configuration has gone out this often, even if members are missing. */
    private static final int INITIAL_ROUNDS = 3;

    /** It lasts at least this long, so that the members have time to find the signal. */
    private static final int INITIAL_FRAMES = 24;

    private final BusPlan plan;
    private final Limits limits;
    private final Retrier retrier;
    private final Consumer<String> log;
    private final Roster roster = new Roster();
    private final ChannelBook book;
    private final Announcer announcer;
    private final Watch watch;
    private final Queries queries;
    private long frame;
    private int measurements;

    public Manager(
            BusPlan plan,
            Limits limits,
            BusClock clock,
            Retrier retrier,
            Consumer<String> log,
            Consumer<LinkError> errors) {
        this.plan = plan;
        this.limits = limits;
        this.retrier = retrier;
        this.log = log;
        book = new ChannelBook(plan);
        announcer = new Announcer(plan.config(), clock, roster, book);
        queries = new Queries(limits, retrier, announcer, log);
        watch = new Watch(plan.config(), limits, roster, announcer, log, node -> {
            errors.accept(LinkError.LOST_CONNECTION);
            remove(node);
        });
    }

    /** Lays out the plan's nodes, groups and channels. Throws {@link InputException} if they do not fit. */
    public void start() {
        boolean addressed = plan.members().stream()
                .allMatch(member -> roster.add(member.mac(), true).isPresent());
        for (Set<Integer> group : plan.groups()) {
            BitSet members = new BitSet();
            group.forEach(members::set);
            addressed &= roster.addGroup(members).isPresent();
        }
        if (!addressed) {
            throw new InputException(
                    "a bus has 253 addresses for terminal nodes and groups together, and 16 groups at most");
        }
        for (Roster.Entry node : roster.nodes()) {
            book.keep(book.defaultChannel(node.id, 0).orElseThrow(() -> noRoom(node, "default channel")));
        }
        for (Roster.Entry node : roster.nodes()) {
            for (ChannelRequest request : plan.members().get(node.id).channels()) {
                book.keep(book.grant(node.id, request, 0, 0)
                        .result()
                        .orElseThrow(
                                () -> noRoom(node, request.octets() + " octets every " + request.periodUs() + " us")));
            }
        }
        roster.nodes().getFirst().online = true;
        book.all().stream()
                .filter(channel -> channel.sender() == NodeId.MANAGER)
                .forEach(announcer::sayChannel);
    }

    public Packer.Source downlink() {
        return announcer.downlink();
    }

    /** Comes before each frame is sent. */
    public void onFrame(long next) {
        frame = next;
        book.expire(frame);
        watch.onFrame(frame);
        if (!announcer.isRunning()) {
            announcer.sayConfiguration();
            announcer.downlink().hurry();
            if (announcer.downlink().rounds() >= INITIAL_ROUNDS && frame >= INITIAL_FRAMES) {
                announcer.startRunning();
            }
            return;
        }
        long configFrames = limits.frames(Limit.T2_US, plan.config().transmitMode());
        if (frame % (configFrames == 0 ? plan.config().cycleFrames() : configFrames) == 0) {
            announcer.sayConfiguration();
            announcer.sayAnnouncement();
            announcer.sayTime();
        }
        long heartbeatFrames = limits.frames(Limit.T3_US, plan.config().transmitMode());
        if (heartbeatFrames > 0 && frame % heartbeatFrames == 0) {
            announcer.sayHeartbeat();
        }
    }

    /** A good code block has come in a channel of this node. */
    public void onHeard(int node) {
        if (node < roster.nodes().size()) {
            roster.nodes().get(node).heardFrame = frame;
        }
    }

    /** Takes a well-formed DLPDU of the random-access channel. False if it has no business there. */
    public boolean onRandomAccess(Dlpdu dlpdu) {
        if (dlpdu.type() != DlpduType.ACCESS_NOTIFICATION || dlpdu.getLong(Field.MAC) == Directory.NO_MAC) {
            return false;
        }
        long mac = dlpdu.getLong(Field.MAC);
        Optional<Roster.Entry> found =
                roster.withMac(mac).or(() -> plan.admitsStrangers() ? roster.add(mac, false) : Optional.empty());
        if (found.isEmpty()
                || found.get().id == NodeId.MANAGER
                || book.defaultChannel(found.get().id, frame).isEmpty()) {
            watch.onRefused(
                    mac,
                    found.isPresent()
                            ? "no symbols are free"
                            : plan.admitsStrangers() ? "no id is free" : "it is not listed");
            return true;
        }
        int id = found.get().id;
        found.get().heardFrame = frame;
        announcer.sayAddress(id);
        book.all().stream()
                .filter(channel -> channel.sender() == id || channel.receiver() == id || channel.id() == NodeId.MANAGER)
                .sorted(Comparator.comparing(channel -> channel.id() == id))
                .forEach(announcer::sayChannel);
        announcer.downlink().hurry();
        return true;
    }

    /**
     * Takes a well-formed control DLPDU from a node's own channel. False if it makes no sense.
     *
     * @param lateNs how long after the management node's own start of that symbol it arrived: twice the cable's delay
     */
    public boolean onControl(int sender, Dlpdu dlpdu, double lateNs) {
        Roster.Entry node = roster.find(sender).orElse(null);
        if (node == null || (dlpdu.type().fields().contains(Field.SOURCE) && dlpdu.get(Field.SOURCE) != sender)) {
            return false;
        }
        if (dlpdu.type() == DlpduType.ACCESS_NOTIFICATION) {
            return onNotification(node, dlpdu, lateNs);
        }
        if (!node.online) {
            announcer.sayPresence(sender);
            return true;
        }
        switch (dlpdu.type()) {
            case RESOURCE_APPLICATION -> onApplication(sender, dlpdu);
            case RESOURCE_RELEASE -> onRelease(sender, dlpdu.get(Field.CHANNEL));
            case MULTICAST_ASSIGNMENT -> {
                BitSet members = Directory.membersIn(dlpdu);
                announcer.sayGroup(roster.groupOf(members).orElse(NodeId.UNASSIGNED), members);
            }
            case STATUS_RESPONSE -> queries.onReport(sender, dlpdu);
            case CLOCK -> {
                node.measure(lateNs / 2);
                announcer.sayDelay(node, dlpdu.get(Field.SEQUENCE));
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    public boolean isOnline(int node) {
        return roster.find(node).filter(entry -> entry.online).isPresent();
    }

    /** The cable's delay to a node, once it has been measured. */
    public Optional<Long> delayNs(int node) {
        return roster.find(node)
                .filter(entry -> !Double.isNaN(entry.averageDelayNs))
                .map(entry -> Math.round(entry.averageDelayNs));
    }

    /** Asks a node how it is (8.3.1.2.3). */
    public void query(int node, Consumer<Outcome<NodeReport>> confirm) {
        if (node == NodeId.MANAGER || !isOnline(node)) {
            confirm.accept(Outcome.failed(LinkStatus.DLMS_DLME_NO_EXIST));
        } else {
            queries.ask(node, confirm);
        }
    }

    /** Tells a node to leave (8.3.1.2.4), and either to start again or to stay silent. */
    public LinkStatus dismiss(int id, boolean restart) {
        if (id == NodeId.MANAGER || !isOnline(id)) {
            return LinkStatus.DLMS_DLME_NO_EXIST;
        }
        Roster.Entry node = roster.nodes().get(id);
        Command command = restart ? Command.LEAVE_AND_RESTART : Command.LEAVE_AND_STAY_SILENT;
        if (node.dismissal != null) {
            node.dismissal.finish();
        }
        node.dismissal = queries.command(id, command, () -> remove(node));
        return LinkStatus.DLMS_SUCCESS;
    }

    /** Measures every node's delay again, and tells each (8.2.5.2). */
    public void measureDelays() {
        announcer.sayMeasurement(1 + measurements++ % (int) Field.SEQUENCE.max());
    }

    /** Broadcasts the time now, as is done every T2 anyway (8.2.5.3). */
    public void synchronize() {
        announcer.sayTime();
    }

    private boolean onNotification(Roster.Entry node, Dlpdu dlpdu, double lateNs) {
        if (dlpdu.getLong(Field.MAC) != node.mac) {
            return false;
        }
        if (dlpdu.get(Field.NODE_STATE) == NodeState.OFFLINE.code()) {
            if (node.online) {
                log.accept("node " + node.id + " has left");
            }
            remove(node);
            return true;
        }
        if (node.hasLeft) {
            watch.onReturned();
        }
        node.online = true;
        node.hasLeft = false;
        if (node.wasAway) {
            announcer.sayPresence(node.id);
        }
        node.measure(lateNs / 2);
        announcer.sayDelay(node, 0);
        return true;
    }

    private void onApplication(int sender, Dlpdu dlpdu) {
        Outcome<Channel> outcome = ChannelRequest.read(dlpdu)
                .map(request -> book.grant(sender, request, frame, settledFrame()))
                .orElse(Outcome.failed(LinkStatus.DLMS_ERR_PARA));
        outcome.result()
                .ifPresentOrElse(
                        announcer::sayChannel,
                        () -> announcer.sayRefusal(sender, dlpdu.get(Field.SERVICE_TYPE), outcome.status()));
    }

    private void onRelease(int sender, int channelId) {
        book.find(channelId)
                .filter(channel -> channel.sender() == sender && !channel.isDefault())
                .ifPresent(channel -> book.release(channel, frame));
        announcer.sayReleased(channelId);
    }

    private void remove(Roster.Entry node) {
        node.online = false;
        node.hasLeft = true;
        node.wasAway = true;
        if (node.dismissal != null) {
            node.dismissal.finish();
        }
        announcer.sayPresence(node.id);
        for (Channel channel : book.dynamicOf(node.id)) {
            book.release(channel, settledFrame());
            announcer.sayReleased(channel.id());
        }
    }

    /** By then a node that missed the news has asked again, or has given up. */
    private long settledFrame() {
        return frame
                + Math.max(
                        limits.get(Limit.HEARTBEAT_TIMEOUT_FRAMES),
                        (1 + limits.get(Limit.UPDATE_REQUESTS)) * retrier.patienceFrames());
    }

    private static InputException noRoom(Roster.Entry node, String what) {
        return new InputException("the bus has no room for node " + node.id + "'s " + what
                + "; choose a longer cycle or period, fewer octets, or a faster working mode");
    }
}
