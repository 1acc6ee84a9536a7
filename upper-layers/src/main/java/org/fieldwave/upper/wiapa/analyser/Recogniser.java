package org.fieldwave.upper.wiapa.analyser;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.ieee802154.Edition;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wiapa.frame.Dlpdu;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.Security;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.upper.wiapa.packet.Npdu;

/** Tells WIA-PA's frames from others on the same MAC. It allocates nothing for a frame that is plainly another's. */
final class Recogniser {
    private static final int CHANNELS = 27;
    /** Room for the longest frame and turnaround. */
    private static final long ACK_WITHIN_NS = 70_000_000;
    /** With their identifiers. The MAC's own have 2 and 4 octets. */
    private static final int ASSOCIATION_REQUEST_OCTETS = 23;

    private static final int ASSOCIATION_RESPONSE_OCTETS = 40;
    private static final int NO_BEACONS = 0xF;

    /** A beacon's two parts. */
    record Announcement(Beacon beacon, BeaconPayload payload) {}

    private final Dlpdu dlpdu;
    private final MacHeader header;
    private final BitSet knownPans = new BitSet();
    /** By channel and sequence number: until when an acknowledgement, which has nothing else to be known by, is due. */
    private final long[] awaitedUntilNs = new long[CHANNELS << 8];

    Recogniser(Dlpdu dlpdu) {
        this.dlpdu = dlpdu;
        header = dlpdu.header();
        Arrays.fill(awaitedUntilNs, Long.MIN_VALUE);
    }

    /** Leaves the view on the frame. */
    Match judge(Frame frame) {
        if (!dlpdu.wrap(frame)) {
            return Match.NONE;
        }
        boolean known = header.pan() != MacHeader.ABSENT && knownPans.get(header.pan());
        boolean likely =
                switch (header.type()) {
                    case BEACON -> announcement().isPresent();
                    case DATA -> dlpdu.readControl() && dlpdu.hasUsualControl() && (known || isTellingData());
                    case COMMAND -> known || isOurAssociation();
                    case ACK -> isAwaited(frame);
                    case MULTIPURPOSE -> false;
                };
        return likely ? Match.LIKELY : Match.POSSIBLE;
    }

    /** Takes note of the frame in the view. */
    void learn(Frame frame) {
        if (header.ackRequest()) {
            awaitedUntilNs[exchangeOf(frame)] = frame.startNs() + ACK_WITHIN_NS;
        }
        if (header.pan() != MacHeader.ABSENT && header.pan() != MacHeader.BROADCAST) {
            knownPans.set(header.pan());
        }
    }

    Optional<Announcement> announcement() {
        if ((dlpdu.macPayload().u8() & NO_BEACONS) == NO_BEACONS) {
            return Optional.empty();
        }
        OctetReader in = dlpdu.macPayload();
        return Beacon.read(in)
                .flatMap(beacon -> BeaconPayload.read(in)
                        .filter(payload -> payload.fits(header, beacon))
                        .map(payload -> new Announcement(beacon, payload)));
    }

    /** Addresses that are neighbours in a mesh of stars, and our mark or else a packet in clear that adds up. */
    private boolean isTellingData() {
        int from = (int) header.source();
        int to = (int) header.destination();
        boolean broadcast = to == MacHeader.BROADCAST;
        boolean neighbors = Address.isHead(from)
                ? Address.isHead(to) || broadcast || Address.headOf(to) == from
                : Address.headOf(from) == to;
        if (header.sourceMode() != AddressMode.SHORT || header.destinationMode() != AddressMode.SHORT || !neighbors) {
            return false;
        }
        boolean marked = dlpdu.isMarked() && header.edition() == Edition.OF_2006 && header.ackRequest() != broadcast;
        if (dlpdu.security() != Security.NONE) {
            return marked && (dlpdu.isCommand() || dlpdu.payload().remaining() > Npdu.HEADER_OCTETS);
        }
        return dlpdu.isCommand()
                ? marked && LinkCommand.read(dlpdu.payload()).isPresent()
                : Npdu.read(dlpdu.payload()).isPresent();
    }

    private boolean isOurAssociation() {
        int id = dlpdu.macPayload().u8();
        return (id == MacCommand.ASSOCIATION_REQUEST.id() && header.payloadLength() == ASSOCIATION_REQUEST_OCTETS)
                || (id == MacCommand.ASSOCIATION_RESPONSE.id()
                        && header.payloadLength() == ASSOCIATION_RESPONSE_OCTETS);
    }

    private boolean isAwaited(Frame frame) {
        long untilNs = awaitedUntilNs[exchangeOf(frame)];
        return header.payloadLength() == 0 && frame.startNs() < untilNs && frame.startNs() >= untilNs - ACK_WITHIN_NS;
    }

    private int exchangeOf(Frame frame) {
        return Math.floorMod(frame.channel(), CHANNELS) << 8 | header.sequence();
    }
}
