package org.fieldwave.mac.wirelesshart.link;

import java.util.Objects;
import java.util.Optional;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.slot.Attempt;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.Slot;
import org.fieldwave.mac.slot.SlotProtocol;
import org.fieldwave.mac.slot.SlotTiming;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;
import org.fieldwave.mac.wirelesshart.frame.DlpduWriter;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.jspecify.annotations.Nullable;

/** What a WirelessHART node does in a slot: which packet fits which link, and the writing and checking of frames. */
final class Framing implements SlotProtocol {
    /** TsTxOffset, TsRxOffset, TsRxWait, TsTxAckDelay, TsRxAckDelay, TsAckWait and TsCCA. */
    private static final SlotTiming TIMING =
            new SlotTiming(2_120_000, 1_120_000, 2_200_000, 1_000_000, 800_000, 400_000, Transceiver.ASSESSMENT_NS);

    private static final SlotTiming WITHOUT_ASSESSMENT = TIMING.withClearNs(0);

    /** For a neighbour to which no link of its own leads. It may not listen there at all. */
    private static final int BROADCAST_LINK_ATTEMPTS = 8;

    private final Host host;
    private final LinkLayer layer;
    private final Search search;
    private final LinkListener listener;
    private final Dlpdu heard = new Dlpdu();
    private final DlpduWriter writer = new DlpduWriter();
    private long sentTo;
    private boolean sentWithNetworkKey;
    private long nextAdvertisementNs = Long.MIN_VALUE;
    private long nextOnJoinLinkNs = Long.MIN_VALUE;

    private long micFailures;
    private long malformed;
    private int advertisementsHeard;

    Framing(Host host, LinkLayer layer, Search search, LinkListener listener) {
        this.host = host;
        this.layer = layer;
        this.search = search;
        this.listener = listener;
    }

    long micFailures() {
        return micFailures;
    }

    long malformed() {
        return malformed;
    }

    int advertisementsHeard() {
        return advertisementsHeard;
    }

    @Override
    public SlotTiming timing(Link link) {
        return layer.settings().assessChannel ? TIMING : WITHOUT_ASSESSMENT;
    }

    @Override
    public boolean carries(Slot slot, Packet packet) {
        Link link = slot.link();
        boolean byGraph = packet.route() >= 0;
        boolean direct = packet.route() == LinkLayer.DIRECT;
        return switch (link.type()) {
            case LinkType.NORMAL ->
                byGraph
                        ? layer.graphs().leadsAlong(packet.route(), link)
                        : direct && packet.nextHop() == link.neighbor();
            case LinkType.JOIN ->
                link.neighbor() == Address.BROADCAST
                        ? packet.route() == LinkLayer.BY_JOIN_LINK
                        : byGraph && !layer.hasOwnUplink();
            case LinkType.BROADCAST ->
                direct
                        ? packet.attempts() < BROADCAST_LINK_ATTEMPTS && !hasLinkTo(packet.nextHop())
                        : packet.route() == link.superframeId();
            default -> false;
        };
    }

    @Override
    public void writeFrame(Slot slot, Packet packet, Outgoing frame) {
        long to = packet.route() >= 0 && slot.link().type() != LinkType.BROADCAST
                ? slot.link().neighbor()
                : packet.nextHop();
        begin(slot, frame, DlpduType.DATA, Priority.of(packet.priority()), to)
                .payload(packet.octets(), 0, packet.length());
        finish(slot, frame, to != Address.BROADCAST);
    }

    @Override
    public void writeOwnFrame(Slot slot, Outgoing frame) {
        Link link = slot.link();
        if (link.type() == LinkType.NORMAL) {
            keepInTouch(slot, frame);
        } else if (layer.isLeaving() || !layer.keys().isAdmitted()) {
            return;
        } else if (link.type() == LinkType.DISCOVERY) {
            if (announcesIn(slot)) {
                begin(slot, frame, DlpduType.KEEP_ALIVE, Priority.COMMAND, Address.BROADCAST);
                finish(slot, frame, false);
            }
        } else if (link.neighbor() == Address.BROADCAST && isTimeToAdvertise(link)) {
            Advertisement advertisement = layer.advertisement();
            if (advertisement != null) {
                nextAdvertisementNs = host.nowNs() + layer.settings().advertiseNs;
                nextOnJoinLinkNs = link.type() == LinkType.JOIN ? nextAdvertisementNs : nextOnJoinLinkNs;
                begin(slot, frame, DlpduType.ADVERTISE, Priority.COMMAND, Address.BROADCAST)
                        .advertisement(advertisement);
                finish(slot, frame, false);
            }
        }
    }

    @Override
    public Attempt readAck(Slot slot, Frame frame) {
        // A device that has just been admitted may answer a frame for its EUI-64 from its new nickname.
        boolean answers = isForUs(frame)
                && heard.type() == DlpduType.ACK
                && (heard.source() == sentTo || Address.isLong(sentTo))
                && heard.usesNetworkKey() == sentWithNetworkKey;
        if (!answers || !isAuthentic(slot.asn())) {
            return Attempt.UNANSWERED;
        }
        Neighbour neighbour = hear(frame);
        if (neighbour != null) {
            neighbour.contact(host.nowNs());
            follow(neighbour, -1000L * heard.ackTimeAdjustmentUs());
        }
        return heard.ackCode() == Dlpdu.ACK_ACCEPTED ? Attempt.ACKNOWLEDGED : Attempt.REFUSED;
    }

    @Override
    public void onFrame(Slot slot, Frame frame, Outgoing ack) {
        if (!isForUs(frame) || heard.type() == DlpduType.ACK || !isAuthentic(slot.asn())) {
            return;
        }
        if (!heard.usesNetworkKey() && !mayUseWellKnownKey(slot.link())) {
            micFailures++;
            return;
        }
        boolean unicast = heard.destination() != Address.BROADCAST;
        // Anybody can sign with the well-known key, so only a node that is still joining believes such a frame.
        Neighbour neighbour = heard.usesNetworkKey() || !layer.hasOwnUplink() ? hear(frame) : null;
        if (neighbour != null) {
            neighbour.received++;
            follow(neighbour, slot.earlyNs(frame));
            if (heard.type() == DlpduType.DISCONNECT) {
                disconnect(neighbour);
            } else if (unicast || slot.link().neighbor() == neighbour.nickname()) {
                neighbour.contact(host.nowNs());
            }
        }
        int code = heard.type() == DlpduType.DATA ? listener.onData(heard) : Dlpdu.ACK_ACCEPTED;
        Ccm key = layer.keys().key(heard.usesNetworkKey(), slot.asn());
        if (unicast && key != null && heard.type() != DlpduType.DISCONNECT) {
            long sender = heard.source();
            long me = heard.destination();
            ack.send(writer.begin(ack.octets(), 0, slot.asn(), layer.networkId(), sender, me)
                    .specifier(DlpduType.ACK, heard.priority(), heard.usesNetworkKey())
                    .ack(code, Math.round(slot.earlyNs(frame) / 1000f))
                    .finish(key));
        }
    }

    @Override
    public void onScanned(Frame frame) {
        if (!isForUs(frame) || heard.type() != DlpduType.ADVERTISE || Address.isLong(heard.source())) {
            return;
        }
        long asn = Advertisement.asnOf(heard);
        Optional<Advertisement> advertisement = Advertisement.read(heard);
        if (advertisement.isPresent()
                && search.wants(heard.source(), asn)
                && asn < Long.MAX_VALUE / 4 / LinkLayer.SLOT_NS
                && isAuthentic(asn)) {
            advertisementsHeard++;
            hear(frame);
            layer.engine().synchronize(frame, asn, TIMING.txOffsetNs());
            search.consider(new Search.Offer((int) heard.source(), advertisement.get(), Transceiver.levelDbm(frame)));
        }
    }

    @Override
    public void onAttempt(Slot slot, @Nullable Packet packet, Attempt attempt) {
        Neighbour neighbour = layer.neighbours().find(sentTo);
        if (neighbour != null) {
            neighbour.sent++;

            neighbour.failed += attempt.succeeded() ? 0 : 1;
        }
    }

    @Override
    public void onGivenUp(Packet packet) {
        listener.onUndeliverable(packet);
    }

    /** Devices that are joining keep time by those on the join link, so others do not put them off. */
    private boolean isTimeToAdvertise(Link link) {
        return host.nowNs() >= (link.type() == LinkType.JOIN ? nextOnJoinLinkNs : nextAdvertisementNs)
                || host.nowNs() < layer.settings().advertiseFreelyUntilNs;
    }

    /** Nodes take turns by nickname, so that a few never collide, and use half their turns, so that many do not always. */
    private boolean announcesIn(Slot slot) {
        int cycleSlots = layer.discoverySlots();
        long turns = Math.max(1, layer.settings().discoveryNs / (4L * cycleSlots * LinkLayer.SLOT_NS));
        return (slot.asn() / cycleSlots - layer.keys().address()) % turns == 0
                && host.random().nextBoolean();
    }

    private void keepInTouch(Slot slot, Outgoing frame) {
        Neighbour neighbour = layer.neighbours().find(slot.link().neighbor());
        if (neighbour == null) {
            return;
        }
        if (layer.isLeaving()) {
            begin(slot, frame, DlpduType.DISCONNECT, Priority.COMMAND, neighbour.nickname());
            finish(slot, frame, false);
        } else if (neighbour.timeSource && host.nowNs() - neighbour.lastContactNs >= layer.settings().keepAliveNs) {
            begin(slot, frame, DlpduType.KEEP_ALIVE, Priority.COMMAND, neighbour.nickname());
            finish(slot, frame, true);
        }
    }

    private void disconnect(Neighbour neighbour) {
        if (neighbour.watched && heard.usesNetworkKey()) {
            layer.pathDown(neighbour);
        }
    }

    private DlpduWriter begin(Slot slot, Outgoing frame, DlpduType type, Priority priority, long to) {
        long from = layer.keys().address();
        sentTo = to;
        sentWithNetworkKey = type != DlpduType.ADVERTISE && !Address.isLong(from) && !Address.isLong(to);
        return writer.begin(frame.octets(), 0, slot.asn(), layer.networkId(), to, from)
                .specifier(type, priority, sentWithNetworkKey);
    }

    private void finish(Slot slot, Outgoing frame, boolean wantsAck) {
        int length = writer.finish(Objects.requireNonNull(layer.keys().key(sentWithNetworkKey, slot.asn())));
        if (wantsAck) {
            frame.sendAndAwaitAck(length);
        } else {
            frame.send(length);
        }
    }

    private boolean isForUs(Frame frame) {
        if (!heard.wrap(frame)) {
            malformed++;
            return false;
        }
        return heard.networkId() == layer.networkId()
                && (heard.destination() == Address.BROADCAST || layer.keys().isMine(heard.destination()));
    }

    private boolean isAuthentic(long asn) {
        Ccm key = layer.keys().key(heard.usesNetworkKey(), asn);
        boolean authentic = key != null && heard.verify(key, asn);
        micFailures += key != null && !authentic ? 1 : 0;
        return authentic;
    }

    private boolean mayUseWellKnownKey(Link link) {
        boolean joining = Address.isLong(heard.source()) || Address.isLong(heard.destination());
        return heard.type() == DlpduType.ADVERTISE || (joining && link.type() == LinkType.JOIN);
    }

    private @Nullable Neighbour hear(Frame frame) {
        Neighbour neighbour =
                heard.source() == Address.BROADCAST ? null : layer.neighbours().admit(heard.source());
        if (neighbour != null) {
            neighbour.hear(Transceiver.levelDbm(frame));
        }
        return neighbour;
    }

    private void follow(Neighbour neighbour, long aheadNs) {
        if (neighbour.timeSource) {
            layer.engine().clock().correct(host.nowNs(), aheadNs);
        }
    }

    private boolean hasLinkTo(long address) {
        Neighbour neighbour = layer.neighbours().find(address);
        return neighbour != null && neighbour.transmitLinked;
    }
}
