package org.fieldwave.upper.wirelesshart.packet;

import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Address;

/**
 * The header of a packet to be sent; see {@link Npdu} for its fields.
 *
 * @param route the nicknames of a source route, at most {@link Npdu#MAX_ROUTE_HOPS}
 */
public record NpduHeader(
        int ttl,
        int asnSnippet,
        int graphId,
        long destination,
        long source,
        int proxy,
        List<Integer> route,
        KeyKind keyKind) {
    private static final int FIXED_OCTETS = 7 + Npdu.MIC_OCTETS;

    public NpduHeader {
        if (route.size() > Npdu.MAX_ROUTE_HOPS) {
            throw new IllegalArgumentException("a source route has at most " + Npdu.MAX_ROUTE_HOPS + " hops");
        }
    }

    /** What the packet adds to its TPDU. */
    public int octets() {
        return FIXED_OCTETS
                + Address.octets(destination)
                + Address.octets(source)
                + (proxy == Npdu.NO_PROXY ? 0 : 2)
                + 2 * paddedHops()
                + keyKind.counterOctets();
    }

    /** The whole packet. A counter must never be used twice with one key and source. */
    public byte[] seal(Ccm key, long counter, byte[] tpdu) {
        // The TTL, the counter and the MIC count as zeros in the MIC, so they are filled in last.
        OctetWriter out =
                new OctetWriter().u8(control()).u8(0).u16be(asnSnippet).u16be(graphId);
        out.bigEndian(Address.octets(destination), destination).bigEndian(Address.octets(source), source);
        if (proxy != Npdu.NO_PROXY) {
            out.u16be(proxy);
        }
        for (int hop = 0; hop < paddedHops(); hop++) {
            out.u16be(hop < route.size() ? route.get(hop) : Address.BROADCAST);
        }
        int counterOffset = out.u8(keyKind.code()).length();
        int micOffset = out.bigEndian(keyKind.counterOctets(), 0).length();
        int headerLength = out.bigEndian(Npdu.MIC_OCTETS, 0).length();
        byte[] octets = out.octets(tpdu).toByteArray();

        UnsafeBuffer packet = new UnsafeBuffer(octets);
        Npdu.putNonce(key, keyKind, destination, source, counter);
        key.seal(packet, 0, headerLength, packet, headerLength, tpdu.length, packet, micOffset, Npdu.MIC_OCTETS);
        packet.putByte(Npdu.TTL_OFFSET, (byte) ttl);
        Octets.putBigEndian(packet, counterOffset, keyKind.counterOctets(), counter);
        return octets;
    }

    private int control() {
        return (Address.isLong(destination) ? Npdu.LONG_DESTINATION : 0)
                | (Address.isLong(source) ? Npdu.LONG_SOURCE : 0)
                | (proxy != Npdu.NO_PROXY ? Npdu.HAS_PROXY : 0)
                | (route.size() > Npdu.SEGMENT_HOPS ? Npdu.SECOND_SEGMENT : 0)
                | (route.isEmpty() ? 0 : Npdu.FIRST_SEGMENT);
    }

    private int paddedHops() {
        return Math.ceilDiv(route.size(), Npdu.SEGMENT_HOPS) * Npdu.SEGMENT_HOPS;
    }
}
