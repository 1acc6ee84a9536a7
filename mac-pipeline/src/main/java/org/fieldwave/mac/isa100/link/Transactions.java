package org.fieldwave.mac.isa100.link;

import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.frame.Ack;
import org.fieldwave.mac.isa100.frame.AckWriter;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Auxiliary;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.DpduWriter;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.slot.Attempt;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.Slot;
import org.fieldwave.mac.slot.SlotProtocol;
import org.fieldwave.mac.slot.SlotTiming;
import org.fieldwave.mac.wire.OctetReader;
import org.jspecify.annotations.Nullable;

/** What happens in a slot: one frame, and its acknowledgement. */
final class Transactions implements SlotProtocol {
    /** Asking again now and then lets an analyser that started late learn the EUI-64s, which nonces hold. */
    private static final long EUI64_REQUEST_PERIOD_NS = 30 * Tai.SECOND_NS;

    private static final int CONGESTED_ROOM = 8;
    private static final int QUALITY_PER_DB = 8;

    private final DataLink node;
    private final Dpdu dpdu = new Dpdu();
    private final Ack ack = new Ack();
    private final DpduWriter writer = new DpduWriter();
    private final AckWriter ackWriter = new AckWriter();
    private final RouteHeader queuedRoute = new RouteHeader();
    private final OctetReader queued = new OctetReader();
    private long sentTo;
    private int sentSequence;
    private int sentMic;

    Transactions(DataLink node) {
        this.node = node;
    }

    @Override
    public SlotTiming timing(Link link) {
        return node.timing(LinkKind.of(link));
    }

    @Override
    public boolean carries(Slot slot, Packet packet) {
        return node.forwarder.nextHop(slot.link(), packet) != Address.NONE;
    }

    @Override
    public void writeFrame(Slot slot, Packet packet, Outgoing frame) {
        Identity me = node.identity;
        sentTo = node.forwarder.nextHop(slot.link(), packet);
        sentSequence = me.nextSequence();
        boolean encrypts = node.settings.encrypts() && me.keyIdFor(sentTo) != 0;
        writer.begin(frame.octets(), sentSequence, node.identity.subnet, sentTo, me.address())
                .control(wantedOf(node.tables.neighbor(sentTo), packet), me.keyIdFor(sentTo), encrypts);
        SuperframeRow superframe = node.tables.superframe(slot.link().superframeId());
        if (superframe != null && superframe.hopsSlowly()) {
            writer.slowHopOffset(superframe.slowHopOffset(slot.asn()));
        }
        if (packet.length() > 0) {
            queuedRoute.read(queued.wrap(packet.octets(), 0, packet.length()), Address.NONE, Address.NONE);
            writer.payload(queuedRoute, packet.octets(), queued.position(), queued.remaining());
        }
        frame.sendAndAwaitAck(
                writer.finish(me.keyFor(sentTo), me.eui64, node.timeslot().nonceTime(slot.asn()), slot.channel()));
        sentMic = writer.mic();
    }

    private int wantedOf(@Nullable Neighbor neighbor, Packet packet) {
        int wanted = Dpdu.ACK_WANTED | (packet.length() == 0 ? Dpdu.SIGNAL_WANTED : 0);
        if (neighbor != null) {
            wanted |= neighbor.clockSource ? Dpdu.CLOCK_WANTED : 0;
            wanted |= node.host.nowNs() >= neighbor.nextEui64RequestNs ? Dpdu.EUI64_WANTED : 0;
        }
        return wanted;
    }

    @Override
    public void writeOwnFrame(Slot slot, Outgoing frame) {
        node.discovery.offer(slot, frame);
    }

    @Override
    public void writeProbe(int channel, Outgoing frame) {
        if (node.scan.isActive()) {
            node.discovery.solicit(channel, frame);
        }
    }

    @Override
    public Attempt readAck(Slot slot, Frame frame) {
        if (!ack.wrap(frame) || ack.sequence() != sentSequence) {
            return Attempt.UNANSWERED;
        }
        Neighbor neighbor = node.tables.neighbor(sentTo);
        boolean stranger = neighbor != null && neighbor.eui64 == Address.NONE;
        long eui64 = neighbor == null ? sentTo : stranger ? ack.eui64() : neighbor.eui64;
        if (!ack.verify(node.identity.keyFor(sentTo), eui64, node.timeslot().nonceTime(slot.asn()), sentMic)) {
            node.counters.add(Event.UNAUTHENTIC);
            return Attempt.UNANSWERED;
        }
        if (neighbor != null) {
            learnFromAck(slot, neighbor);
        }
        if (stranger && eui64 != Address.NONE) {
            node.scan.onRouterAnswered(new NeighborRow((int) sentTo, eui64, true));
        }
        return ack.kind().accepts() ? Attempt.ACKNOWLEDGED : Attempt.REFUSED;
    }

    private void learnFromAck(Slot slot, Neighbor neighbor) {
        neighbor.onAnswer(ack.kind());
        if (ack.eui64() != Address.NONE) {
            neighbor.nextEui64RequestNs = node.host.nowNs() + EUI64_REQUEST_PERIOD_NS;
        }
        if (ack.auxiliary().kind() == Auxiliary.Kind.SIGNAL_REPORT) {
            node.discovery.candidates.hear(neighbor.address, ack.auxiliary().levelDbm());
        }
        if (neighbor.clockSource && ack.hasArrival()) {
            node.time.onAck(slot, ack, node.identity.isAdmitted());
            node.forwarder.dropPoll();
        }
    }

    @Override
    public void onAttempt(Slot slot, @Nullable Packet packet, Attempt attempt) {
        if (packet == null) {
            return;
        }
        Neighbor neighbor = node.tables.neighbor(sentTo);
        if (attempt.succeeded()) {
            node.forwarder.onTaken(packet, sentTo);
        } else if (attempt == Attempt.UNANSWERED
                && LinkKind.of(slot.link()) != LinkKind.COMMON
                && neighbor != null
                && neighbor.onFailure()) {
            node.discovery.candidates.forget(neighbor.address);
            node.listener.onNeighborLost(neighbor.address);
        }
    }

    @Override
    public void onGivenUp(Packet packet) {
        if (packet.length() > 0) {
            node.counters.add(Event.PACKETS_DROPPED);
        }
    }

    @Override
    public void onScanned(Frame frame) {
        if (dpdu.wrap(frame)
                && dpdu.subnet() == node.identity.subnet
                && dpdu.auxiliary().kind() == Auxiliary.Kind.ADVERTISEMENT
                && Address.isShort(dpdu.source())) {
            node.scan.onAdvertisement(
                    frame, (int) dpdu.source(), dpdu.auxiliary().advertisement());
        }
    }

    @Override
    public void onFrame(Slot slot, Frame frame, Outgoing answer) {
        if (!dpdu.wrap(frame)) {
            if (!ack.wrap(frame)) {
                node.counters.add(Event.MALFORMED);
            }
        } else if (dpdu.destination() == Address.NONE && dpdu.auxiliary().kind() == Auxiliary.Kind.SOLICITATION) {
            node.discovery.onSolicitation(slot, frame, dpdu, answer);
        } else if (dpdu.subnet() == node.identity.subnet) {
            if (dpdu.destination() == Address.NONE) {
                node.discovery.onAdvertisement(slot, frame, dpdu);
            } else if (dpdu.destination() == node.identity.address() || dpdu.destination() == node.identity.eui64) {
                receive(slot, frame, answer);
            }
        }
    }

    private void receive(Slot slot, Frame frame, Outgoing answer) {
        SuperframeRow superframe = node.tables.superframe(slot.link().superframeId());
        int myOffset = superframe == null ? 0 : superframe.slowHopOffset(slot.asn());
        // In a slow hop, a sender whose clock is off says which slot it takes this for, and that goes in the nonce.
        boolean offsetGiven = superframe != null
                && dpdu.slowHopOffset() != MacHeader.ABSENT
                && dpdu.slowHopOffset() < superframe.slotsPerHop();
        int slotsOff = offsetGiven ? dpdu.slowHopOffset() - myOffset : 0;
        int slotTime = node.timeslot().nonceTime(slot.asn() + slotsOff);
        Neighbor sender = node.tables.neighbor(dpdu.source());
        Ccm key = node.identity.keyOf(dpdu);
        if (key == null
                || (sender == null && Address.isShort(dpdu.source()))
                || !dpdu.open(key, sender == null ? dpdu.source() : sender.eui64, slotTime, slot.channel())) {
            node.counters.add(Event.UNAUTHENTIC);
            return;
        }
        Ack.Kind kind = verdict();
        if (dpdu.has(Dpdu.ACK_WANTED)) {
            ackWriter.begin(answer.octets(), dpdu, node.identity.eui64, kind);
            addWhatWasAsked(slot, frame, kind, slotsOff == 0 ? MacHeader.ABSENT : myOffset);
            answer.send(ackWriter.finish(key, slotTime));
        }
        if (kind.accepts() && dpdu.isRouted()) {
            node.onPacket(dpdu);
        }
    }

    private Ack.Kind verdict() {
        int room = node.engine.queue().room();
        if (dpdu.has(Dpdu.CLOCK_WANTED) && node.time.isStale()) {
            return Ack.Kind.CLOCK_STALE;
        } else if (!dpdu.isRouted() || node.endsHere(dpdu) || room > CONGESTED_ROOM) {
            return Ack.Kind.ACCEPTED;
        }
        // The last buffers are kept for the node's own packets.
        return room > CONGESTED_ROOM / 2 ? Ack.Kind.CONGESTED : Ack.Kind.QUEUE_FULL;
    }

    private void addWhatWasAsked(Slot slot, Frame frame, Ack.Kind kind, int slowHopOffset) {
        if (dpdu.has(Dpdu.CLOCK_WANTED) && kind != Ack.Kind.CLOCK_STALE) {
            ackWriter.arrival(frame.startNs() + Dpdu.DELIMITER_NS - slot.startNs());
            if (slowHopOffset != MacHeader.ABSENT) {
                ackWriter.slowHopOffset(slowHopOffset);
            }
        }
        if (dpdu.has(Dpdu.SIGNAL_WANTED)) {
            int quality = Math.clamp(Math.round(frame.snrDb() * QUALITY_PER_DB), 1, 0xFF);
            ackWriter.signalReport(Transceiver.levelDbm(frame), quality);
        }
    }
}
