package org.fieldwave.mac.wirelesshart.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/**
 * What an advertisement tells a device that wants to join, apart from the ASN, so that one value serves every frame.
 *
 * @param joinPriority lower is preferred
 * @param channelMapBits as sent; the map is two octets whatever this says
 * @param channelMap bit n stands for channel 11 + n
 * @param graphId the graph on which to send the join request
 */
public record Advertisement(
        int securityLevel,
        int joinPriority,
        int channelMapBits,
        int channelMap,
        int graphId,
        List<Superframe> superframes) {
    private static final int JOINER_TRANSMITS = 0x40;
    private static final int OFFSET_MASK = 0x3F;

    public record Superframe(int id, int slots, List<JoinLink> links) {}

    public record JoinLink(int slot, boolean joinerTransmits, int channelOffset) {}

    /** The slot in which an advertisement says it was sent; negative if it is too short to say. */
    public static long asnOf(Dlpdu advertisement) {
        return advertisement.payloadLength() < Dlpdu.ASN_OCTETS
                ? -1
                : Octets.bigEndian(advertisement.buffer(), advertisement.payloadOffset(), Dlpdu.ASN_OCTETS);
    }

    /** Empty if it is cut short, has no channel, or has a link outside its superframe. */
    public static Optional<Advertisement> read(Dlpdu frame) {
        OctetReader in = OctetReader.of(frame.buffer(), frame.payloadOffset(), frame.payloadLength());
        in.skip(Dlpdu.ASN_OCTETS);
        int joinControl = in.u8();
        int channelMapBits = in.u8();
        int channelMap = in.u16le();
        int graphId = in.u16be();
        List<Superframe> superframes = new ArrayList<>();
        for (int left = in.u8(); left > 0 && in.ok(); left--) {
            superframes.add(new Superframe(in.u8(), in.u16be(), readLinks(in)));
        }
        boolean usable = in.ok() && channelMap != 0 && superframes.stream().allMatch(Advertisement::holdsItsLinks);
        return usable
                ? Optional.of(new Advertisement(
                        joinControl >> 4, joinControl & 0xF, channelMapBits, channelMap, graphId, superframes))
                : Optional.empty();
    }

    private static List<JoinLink> readLinks(OctetReader in) {
        List<JoinLink> links = new ArrayList<>();
        for (int left = in.u8(); left > 0 && in.ok(); left--) {
            int slot = in.u16be();
            int options = in.u8();
            links.add(new JoinLink(slot, (options & JOINER_TRANSMITS) != 0, options & OFFSET_MASK));
        }
        return links;
    }

    private static boolean holdsItsLinks(Superframe superframe) {
        return superframe.slots > 0 && superframe.links.stream().allMatch(link -> link.slot < superframe.slots);
    }

    /** Indexed loops, since iterators would allocate in the slot. */
    int write(MutableDirectBuffer buffer, int offset) {
        int at = Octets.putBigEndian(buffer, offset, 1, securityLevel << 4 | joinPriority);
        at = Octets.putBigEndian(buffer, at, 1, channelMapBits);
        at = Octets.putLittleEndian(buffer, at, 2, channelMap);
        at = Octets.putBigEndian(buffer, at, 2, graphId);
        at = Octets.putBigEndian(buffer, at, 1, superframes.size());
        for (int s = 0; s < superframes.size(); s++) {
            Superframe superframe = superframes.get(s);
            at = Octets.putBigEndian(buffer, at, 1, superframe.id);
            at = Octets.putBigEndian(buffer, at, 2, superframe.slots);
            at = Octets.putBigEndian(buffer, at, 1, superframe.links.size());
            for (int n = 0; n < superframe.links.size(); n++) {
                JoinLink link = superframe.links.get(n);
                at = Octets.putBigEndian(buffer, at, 2, link.slot);
                at = Octets.putBigEndian(
                        buffer, at, 1, (link.joinerTransmits ? JOINER_TRANSMITS : 0) | link.channelOffset);
            }
        }
        return at;
    }
}
