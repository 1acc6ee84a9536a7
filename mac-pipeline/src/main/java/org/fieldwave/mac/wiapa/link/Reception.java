package org.fieldwave.mac.wiapa.link;

import java.util.Optional;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.ieee802154.FrameType;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Slot;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wiapa.frame.Dlpdu;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.layout.Records;

/** Checks each frame that a device hears, and hands it to whom it concerns. What fails is counted and dropped. */
final class Reception {
    /** After so many superframes without its time source, a router takes the time from its other parent. */
    private static final int TIME_SOURCE_PATIENCE = 3;

    private final DataLink link;
    private final Dlpdu dlpdu = new Dlpdu();
    private final MacHeader header = dlpdu.header();

    Reception(DataLink link) {
        this.link = link;
    }

    void onScanned(Frame frame) {
        if (dlpdu.wrap(frame) && header.type() == FrameType.BEACON && header.pan() == link.profile.panId()) {
            readBeacon(frame).ifPresent(link.user::onSighting);
        }
    }

    void onFrame(Slot slot, Frame frame, Outgoing ack) {
        if (!dlpdu.wrap(frame)) {
            link.counters.add(LinkEvent.MALFORMED_FRAMES);
            return;
        }
        boolean taken = header.pan() == link.profile.panId()
                && switch (header.type()) {
                    case BEACON -> onBeacon(slot, frame);
                    case DATA -> isForUs() && link.address != Address.NONE && onData(slot, frame);
                    case COMMAND -> onMacCommand(slot);
                    case ACK, MULTIPURPOSE -> false;
                };
        if (taken && header.ackRequest() && header.destination() != MacHeader.BROADCAST) {
            ack.send(link.writer.acknowledgement(ack.octets(), header.sequence()));
        }
    }

    private boolean isForUs() {
        return switch (header.destinationMode()) {
            case SHORT -> header.destination() == link.address || header.destination() == MacHeader.BROADCAST;
            case EXTENDED -> header.destination() == link.eui64;
            case NONE -> false;
        };
    }

    private Optional<Sighting> readBeacon(Frame frame) {
        OctetReader in = dlpdu.macPayload();
        Optional<Sighting> sighting = Beacon.read(in)
                .flatMap(beacon -> BeaconPayload.read(in)
                        .filter(payload -> payload.fits(header, beacon) && isUsable(beacon, payload))
                        .map(payload -> new Sighting(
                                beacon, payload, frame.channel(), frame.startNs(), Transceiver.levelDbm(frame))));
        if (sighting.isEmpty()) {
            link.counters.add(LinkEvent.MALFORMED_FRAMES);
        }
        return sighting;
    }

    private boolean isUsable(Beacon beacon, BeaconPayload payload) {
        LinkProfile profile = link.profile;
        return beacon.beaconOrder() == profile.beaconOrder()
                && beacon.superframeOrder() == profile.superframeOrder()
                && profile.beaconChannels().contains(payload.nextChannel())
                && payload.hopSequence().length > 0
                && payload.asn() < Long.MAX_VALUE / 2 / profile.slotNs();
    }

    private boolean onBeacon(Slot slot, Frame frame) {
        Sighting sighting =
                slot.link().type() == Period.BEACON ? readBeacon(frame).orElse(null) : null;
        if (sighting == null || !authentic(sighting.payload().asn() == slot.asn() && isSigned(slot))) {
            return false;
        }
        link.neighbors.onReceived(sighting.head(), slot.asn(), sighting.levelDbm(), true);
        FollowedHead head = link.timetable.followed(sighting.head());
        if (head != null && slot.link().neighbor() == sighting.head()) {
            Sighting before = head.last();
            int guaranteedBefore = head.guaranteedSlot(link.address);
            head.onBeacon(sighting);
            takeTime(slot, frame, sighting.head());
            if (head.guaranteedSlot(link.address) != guaranteedBefore) {
                link.timetable.rebuild();
            }
            int terms = before == null
                    ? 0
                    : sighting.payload().term() - before.payload().term() & 0xFF;
            if (terms != 0) {
                link.user.onNewTerm(sighting.head(), terms == 1);
            }
        }
        return true;
    }

    private void takeTime(Slot slot, Frame frame, int sender) {
        boolean standsIn = link.timetable.followed(sender) != null
                && !link.neighbors.heardSince(link.timeSource(), link.superframesAgo(TIME_SOURCE_PATIENCE));
        if (slot.link().type() != Period.CONTENTION && (sender == link.timeSource() || standsIn)) {
            link.engine.clock().correct(frame.startNs(), slot.earlyNs(frame));
            link.correctedAsn = slot.asn();
        }
    }

    private boolean onData(Slot slot, Frame frame) {
        if (!wellFormed(header.sourceMode() == AddressMode.SHORT && dlpdu.readControl())
                || !authentic(dlpdu.security() == link.profile.security()
                        && (link.cipher == null || dlpdu.open(link.cipher, slot.asn())))) {
            return false;
        }
        int sender = (int) header.source();
        link.neighbors.onReceived(sender, slot.asn(), Transceiver.levelDbm(frame), !header.ackRequest());
        takeTime(slot, frame, sender);
        long fingerprint = dlpdu.fingerprint();
        if (link.neighbors.isRepeat(sender, fingerprint)) {
            link.counters.add(LinkEvent.REPEATED_FRAMES);
            return true;
        }
        boolean taken = dlpdu.isCommand()
                ? onLinkCommand(sender)
                : link.network != null && link.network.onData(sender, dlpdu.payload());
        if (taken) {
            link.neighbors.remember(sender, fingerprint);
        }
        return taken;
    }

    /** Only a member's own head may change its tables by a bare command. */
    private boolean onLinkCommand(int sender) {
        Optional<LinkCommand> command = LinkCommand.read(dlpdu.payload());
        if (sender == Address.headOf(link.address)) {
            command.ifPresent(link.tables()::apply);
        }
        return wellFormed(command.isPresent());
    }

    private boolean onMacCommand(Slot slot) {
        OctetReader in = dlpdu.macPayload();
        int id = in.u8();
        boolean atHead = slot.link().type() == Period.CONTENTION && slot.link().neighbor() == link.address;
        if (id == MacCommand.ASSOCIATION_REQUEST.id()
                && atHead
                && isForUs()
                && header.sourceMode() == AddressMode.EXTENDED) {
            Optional<AssociationRequest> request = Records.read(AssociationRequest.class, in);
            request.ifPresent(each -> link.user.onAssociationRequest(header.source(), each));
            return wellFormed(request.isPresent());
        } else if (id == MacCommand.ASSOCIATION_RESPONSE.id() && isForUs()) {
            Optional<AssociationResponse> response = Records.read(AssociationResponse.class, in);
            response.ifPresent(link.user::onAssociationResponse);
            return wellFormed(response.isPresent());
        } else if (id == MacCommand.GTS_REQUEST.id() && atHead && isFromMember() && authentic(isSigned(slot))) {
            link.coordinator.guarantee((int) header.source());
            link.timetable.rebuild();
            return true;
        }
        return false;
    }

    private boolean isFromMember() {
        return header.sourceMode() == AddressMode.SHORT && Address.headOf((int) header.source()) == link.address;
    }

    /** A device that has no key yet takes beacons on trust. */
    private boolean isSigned(Slot slot) {
        return link.cipher == null || dlpdu.isSigned(link.cipher, slot.asn());
    }

    private boolean wellFormed(boolean is) {
        return unless(is, LinkEvent.MALFORMED_FRAMES);
    }

    private boolean authentic(boolean is) {
        return unless(is, LinkEvent.UNAUTHENTIC_FRAMES);
    }

    private boolean unless(boolean good, LinkEvent fault) {
        if (!good) {
            link.counters.add(fault);
        }
        return good;
    }
}
