package org.fieldwave.mac.wiapa.link;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Attempt;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.Slot;
import org.fieldwave.mac.slot.SlotProtocol;
import org.fieldwave.mac.slot.SlotTiming;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.FrameWriter;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.jspecify.annotations.Nullable;

/**
 * What goes out in which slot. A packet climbs the ladder of 8.3.9: its first three tries go to the next hop, in slots
 * that are laid out as same channel, then another; the fourth takes the redundant path; the rest contend.
 */
final class MediumAccess implements SlotProtocol {
    private static final int DIRECT_ATTEMPTS = 3;
    /** With more packets than this in the queue, first tries contend too, and the backlog clears. */
    private static final int BACKLOG = 6;
    /** From the start of the first of two assessments to the end of the second. */
    private static final long CONTENTION_CLEAR_NS = Transceiver.BACKOFF_PERIOD_NS + Transceiver.ASSESSMENT_NS;
    /** So many failures in a row silence a packet until the next contention period. */
    private static final int ATTEMPTS_PER_PERIOD = 4;

    private final DataLink link;
    private final Reception reception;
    private final SlotTiming ownSlot;
    private final SlotTiming shared;
    private final SlotTiming contended;
    private final Queued content = new Queued();
    private final MacHeader ack = new MacHeader();
    private final UnsafeBuffer keepAlive = new UnsafeBuffer(new LinkCommand.KeepAlive().toOctets());

    private int beaconSequence;
    private long contentionAsn;
    private long silencedHop;
    private int failuresInRow;
    private int awaitedFrom = Address.NONE;

    MediumAccess(DataLink link) {
        this.link = link;
        reception = new Reception(link);
        ownSlot = link.profile.timing();
        shared = ownSlot.withClearNs(Transceiver.ASSESSMENT_NS);
        contended = ownSlot.withClearNs(CONTENTION_CLEAR_NS);
    }

    @Override
    public SlotTiming timing(Link on) {
        return on.type() == Period.CONTENTION ? contended : on.isShared() ? shared : ownSlot;
    }

    @Override
    public int contentionSlots(Link on) {
        if (on.type() != Period.CONTENTION) {
            return 0;
        }
        FollowedHead head = link.timetable.followed(on.neighbor());
        return head == null ? link.coordinator.contentionSlots() : head.contentionSlots();
    }

    @Override
    public boolean carries(Slot slot, Packet packet) {
        Link on = slot.link();
        FollowedHead head = link.timetable.followed(on.neighbor());
        if (on.type() == Period.BEACON
                || (on.type() != Period.HOPPING && head != null && !head.wasHeardFor(slot.asn()))) {
            return false;
        }
        if (on.type() == Period.CONTENTION) {
            boolean within = head != null
                    ? packet.nextHop() == on.neighbor()
                    : link.timetable.followed((int) packet.nextHop()) == null;
            return within && contends(packet) && !isSilenced(slot, packet);
        }
        return Queued.kindOf(packet) == Queued.DATA
                && (packet.attempts() < DIRECT_ATTEMPTS
                        ? on.neighbor() == packet.nextHop()
                        : packet.attempts() == DIRECT_ATTEMPTS && on.neighbor() == packet.route());
    }

    private boolean contends(Packet packet) {
        if (Queued.kindOf(packet) != Queued.DATA || packet.attempts() > DIRECT_ATTEMPTS) {
            return true;
        }
        if (packet.attempts() == DIRECT_ATTEMPTS) {
            return !link.timetable.hasLinkTo(packet.route());
        }
        // One early try only: hidden neighbours collide here, and the retries are safer in slots of the device's own.
        boolean hurried = packet.priority() == Priority.COMMAND.rank()
                || link.engine.queue().size() > BACKLOG;
        return (hurried && packet.attempts() == 0) || !link.timetable.hasLinkTo((int) packet.nextHop());
    }

    /** A neighbour that is gone must not use up the period. */
    private boolean isSilenced(Slot slot, Packet packet) {
        return slot.asn() == contentionAsn && failuresInRow >= ATTEMPTS_PER_PERIOD && packet.nextHop() == silencedHop;
    }

    @Override
    public void writeFrame(Slot slot, Packet packet, Outgoing frame) {
        int to = slot.link().type() == Period.CONTENTION
                ? (int) packet.nextHop()
                : slot.link().neighbor();
        byte kind = Queued.kindOf(packet);
        content.wrap(packet);
        FrameWriter writer = link.writer;
        int length =
                switch (kind) {
                    case Queued.ASSOCIATION_REQUEST -> writer.associationRequest(frame.octets(), to, content);
                    case Queued.ASSOCIATION_RESPONSE ->
                        writer.associationResponse(frame.octets(), packet.nextHop(), content);
                    case Queued.GTS_REQUEST -> writer.signed(frame.octets(), slot.asn(), FrameType.COMMAND, content);
                    default -> writer.data(frame.octets(), slot.asn(), to, kind != Queued.DATA, content);
                };
        if (kind != Queued.ASSOCIATION_RESPONSE && Address.isBroadcast(to)) {
            awaitedFrom = Address.NONE;
            frame.send(length);
        } else {
            awaitedFrom = kind == Queued.ASSOCIATION_RESPONSE ? Address.NONE : to;
            frame.sendAndAwaitAck(length);
        }
    }

    @Override
    public void writeOwnFrame(Slot slot, Outgoing frame) {
        Link on = slot.link();
        if (on.type() == Period.BEACON) {
            awaitedFrom = Address.NONE;
            byte[] beacon = link.coordinator.nextBeacon(link.address, slot.asn(), link.channelMap);
            content.wrap(beaconSequence++ & 0xFF, new UnsafeBuffer(beacon));
            frame.send(link.writer.signed(frame.octets(), slot.asn(), FrameType.BEACON, content));
        } else if (on.type() == Period.HOPPING
                && !link.neighbors.heardSince(
                        on.neighbor(), slot.asn() - link.profile.slots() - LinkProfile.ACTIVE_SLOTS)) {
            awaitedFrom = on.neighbor();
            content.wrap(link.outbox.nextSequence(), keepAlive);
            frame.sendAndAwaitAck(link.writer.data(frame.octets(), slot.asn(), on.neighbor(), true, content));
        }
    }

    @Override
    public Attempt readAck(Slot slot, Frame frame) {
        if (!ack.wrap(frame) || ack.type() != FrameType.ACK || ack.sequence() != content.sequence()) {
            return Attempt.UNANSWERED;
        }
        if (awaitedFrom != Address.NONE) {
            link.neighbors.onAcknowledged(awaitedFrom, slot.asn(), Transceiver.levelDbm(frame));
        }
        return Attempt.ACKNOWLEDGED;
    }

    @Override
    public void onAttempt(Slot slot, @Nullable Packet packet, Attempt attempt) {
        if (awaitedFrom != Address.NONE && (attempt == Attempt.ACKNOWLEDGED || attempt == Attempt.UNANSWERED)) {
            link.neighbors.onTransmitted(awaitedFrom, attempt.succeeded());
        }
        if (packet == null) {
            return;
        }
        if (slot.link().type() == Period.CONTENTION) {
            noteContention(slot, packet, attempt);
        }
        if (Queued.kindOf(packet) != Queued.DATA) {
            return;
        }
        countRetry(slot.link(), packet.attempts() - (attempt.succeeded() ? 0 : 1));
        if (attempt.succeeded() && link.network != null) {
            link.network.onDelivered(Queued.payloadOf(packet));
        } else if (packet.attempts() == DIRECT_ATTEMPTS) {
            // The later steps may never come, if the head's beacons do not. The network layer then starts again.
            packet.expireAfter(slot.asn() + 2L * link.profile.slots());
        }
    }

    private void noteContention(Slot slot, Packet packet, Attempt attempt) {
        boolean sameRun = slot.asn() == contentionAsn && packet.nextHop() == silencedHop;
        if (sameRun || slot.asn() != contentionAsn || failuresInRow < ATTEMPTS_PER_PERIOD) {
            failuresInRow = attempt.succeeded() ? 0 : sameRun ? failuresInRow + 1 : 1;
            contentionAsn = slot.asn();
            silencedHop = packet.nextHop();
        }
        boolean tellsOfChannel = Queued.kindOf(packet) == Queued.PROBE || attempt != Attempt.UNANSWERED;
        if (slot.link().neighbor() == link.address && tellsOfChannel && attempt != Attempt.LATE) {
            link.coordinator.judgeChannel(attempt.succeeded());
        }
    }

    private void countRetry(Link on, int earlierAttempts) {
        if (on.type() == Period.GUARANTEED) {
            link.counters.add(LinkEvent.GUARANTEED_SLOT_FRAMES);
        }
        if (earlierAttempts >= DIRECT_ATTEMPTS) {
            boolean contending = on.type() == Period.CONTENTION;
            link.counters.add(contending ? LinkEvent.CONTENTION_RETRIES : LinkEvent.REDUNDANT_PATH_RETRIES);
        } else if (earlierAttempts > 0) {
            link.counters.add(LinkEvent.RETRIES);
        }
    }

    @Override
    public void onGivenUp(Packet packet) {
        if (Queued.kindOf(packet) == Queued.DATA && link.network != null) {
            link.network.onUndelivered(Queued.payloadOf(packet));
        }
    }

    @Override
    public void onFrame(Slot slot, Frame frame, Outgoing reply) {
        reception.onFrame(slot, frame, reply);
    }

    @Override
    public void onScanned(Frame frame) {
        reception.onScanned(frame);
    }
}
