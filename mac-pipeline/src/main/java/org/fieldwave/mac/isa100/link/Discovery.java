package org.fieldwave.mac.isa100.link;

import java.util.random.RandomGenerator;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Advertisement;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.DpduWriter;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Slot;

/** Advertisements and solicitations: how a router makes itself known, and how a node learns of routers. */
final class Discovery {
    /** In the common slots a new router advertises once a cycle, and then ever less, down to once in this many. */
    private static final double QUIETEST_CYCLES = 16;

    private static final double QUIETING = 1.5;

    /** Every router in earshot hears a solicitation. If all answered, the answers would collide. */
    private static final double ANSWER_CHANCE = 0.5;

    private static final int SOLICITATION_INTERVAL = 1;

    final Candidates candidates = new Candidates();

    private final DataLink node;
    private final DpduWriter writer = new DpduWriter();
    private double cyclesBetween = 1;
    private long nextAdvertisementAsn;

    Discovery(DataLink node) {
        this.node = node;
    }

    void reset() {
        candidates.flush();
        cyclesBetween = 1;
        nextAdvertisementAsn = 0;
    }

    /** Advertises if this link is for that, or is a common one whose turn has come. */
    void offer(Slot slot, Outgoing frame) {
        LinkKind kind = LinkKind.of(slot.link());
        if (kind == LinkKind.ADVERTISE || (kind == LinkKind.COMMON && isDue(slot.asn()))) {
            advertise(node.engine.grid().startNs(slot.asn()) + Dpdu.NOMINAL_DELIMITER_NS, slot.channel(), frame);
        }
    }

    /** After the pause, each common slot has the same chance, so that routers do not keep colliding. */
    private boolean isDue(long asn) {
        SuperframeRow superframe = node.tables.superframe(SuperframeRow.COMMON);
        if (superframe == null || node.tables.joinInfo() == null || asn < nextAdvertisementAsn) {
            return false;
        }
        RandomGenerator random = node.host.random();
        if (random.nextInt(node.tables.commonSlots()) != 0) {
            return false;
        }
        nextAdvertisementAsn = asn + (long) ((cyclesBetween - 1) * superframe.slots());
        cyclesBetween = Math.min(cyclesBetween * QUIETING, QUIETEST_CYCLES);
        return true;
    }

    private void advertise(long taiNs, int channel, Outgoing frame) {
        SuperframeRow superframe = node.tables.superframe(SuperframeRow.COMMON);
        JoinInfo join = node.tables.joinInfo();
        Identity me = node.identity;
        if (superframe != null && join != null && !node.time.isStale()) {
            frame.send(writer.begin(frame.octets(), me.nextSequence(), node.identity.subnet, Address.NONE, me.address())
                    .control(0, me.keyIdFor(Address.NONE), false)
                    .advertisement(taiNs, superframe, join)
                    .finish(me.keyFor(Address.NONE), me.eui64, slotTimeAt(taiNs), channel));
        }
    }

    /** An advertisement's nonce holds the slot of the time that it gives, rounded as it is sent. */
    private int slotTimeAt(long taiNs) {
        long sentNs = Tai.toNs(Tai.toTicks(taiNs, Tai.COARSE_BITS), Tai.COARSE_BITS);
        return node.timeslot().nonceTime(node.engine.grid().slotAt(sentNs));
    }

    /** A device that is not in step has neither a slot nor an address to put in the nonce. */
    void solicit(int channel, Outgoing frame) {
        frame.send(
                writer.begin(frame.octets(), node.identity.nextSequence(), MacHeader.ABSENT, Address.NONE, Address.NONE)
                        .control(0, 0, false)
                        .solicitation(SOLICITATION_INTERVAL, node.identity.subnet)
                        .finish(node.identity.globalKey, Address.NONE, 0, channel));
    }

    /** Answers with an advertisement, in the place of an acknowledgement. */
    void onSolicitation(Slot slot, Frame frame, Dpdu dpdu, Outgoing answer) {
        int wanted = dpdu.auxiliary().solicitedSubnet();
        if (!dpdu.open(node.identity.globalKey, dpdu.source(), 0, slot.channel())) {
            node.counters.add(Event.UNAUTHENTIC);
        } else if ((wanted == MacHeader.ABSENT || wanted == node.identity.subnet)
                && node.tables.joinInfo() != null
                && node.host.random().nextDouble() < ANSWER_CHANCE) {
            long localNs = frame.startNs() + Transceiver.durationNs(frame.length()) + node.settings.ackDelayNs();
            advertise(node.engine.clock().networkNs(localNs), slot.channel(), answer);
            node.counters.add(Event.SOLICITATIONS_ANSWERED);
        }
    }

    /** A stranger's MIC cannot be checked, for want of its EUI-64. It may be a candidate, but never gives the time. */
    void onAdvertisement(Slot slot, Frame frame, Dpdu dpdu) {
        Advertisement advertisement = dpdu.auxiliary().advertisement();
        Neighbor sender = node.tables.neighbor(dpdu.source());
        Ccm key = node.identity.keyOf(dpdu);
        boolean checkable = sender != null && key != null;
        if (!advertisement.checksumOk()
                || (sender != null
                        && key != null
                        && !dpdu.open(key, sender.eui64, slotTimeAt(advertisement.taiNs()), slot.channel()))) {
            node.counters.add(Event.UNAUTHENTIC);
            return;
        }
        candidates.hear((int) dpdu.source(), Transceiver.levelDbm(frame));
        if (sender != null && checkable && sender.clockSource) {
            node.time.onAdvertisement(frame, advertisement.taiNs());
        }
    }
}
