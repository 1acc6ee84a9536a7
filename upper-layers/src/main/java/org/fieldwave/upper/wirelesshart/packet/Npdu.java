package org.fieldwave.upper.wirelesshart.packet;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;

/**
 * A view of a network-layer packet, length-checked once. Only {@link #header} and {@link #open} allocate, so a router
 * does not.
 *
 * <pre>
 * control | TTL | ASN snippet | graph | dst | src | proxy | route | key kind | counter | MIC | enciphered TPDU
 *    1       1        2           2     2/8   2/8    0/2   0/8/16      1         1/4      4
 * </pre>
 */
public final class Npdu {
    public static final int NO_PROXY = -1;
    public static final int NO_GRAPH = 0xFFFF;
    /** A TTL that routers leave alone. */
    public static final int ENDLESS_TTL = 255;

    public static final int TTL_OFFSET = 1;
    public static final int MAX_ROUTE_HOPS = 8;

    static final int LONG_DESTINATION = 0x80;
    static final int LONG_SOURCE = 0x40;
    static final int HAS_PROXY = 0x04;
    static final int SECOND_SEGMENT = 0x02;
    static final int FIRST_SEGMENT = 0x01;
    static final int SEGMENT_HOPS = 4;
    static final int MIC_OCTETS = 4;

    private static final int RESERVED_CONTROL_BITS = 0x38;

    private final OctetReader in = new OctetReader();
    private DirectBuffer buffer = new UnsafeBuffer();
    private KeyKind keyKind = KeyKind.SESSION;
    private int offset;
    private int ttl;
    private int asnSnippet;
    private int graphId;
    private long destination;
    private long source;
    private int proxy;
    private int routeOffset;
    private int routeHops;
    private long counter;

    /** Views the payload of a data frame. */
    public boolean wrap(Dlpdu frame) {
        return wrap(frame.buffer(), frame.payloadOffset(), frame.payloadLength());
    }

    /** Returns whether it is well-formed; if not, nothing else holds. */
    public boolean wrap(DirectBuffer packet, int start, int length) {
        buffer = packet;
        offset = start;
        int control = in.wrap(packet, start, length).u8();
        ttl = in.u8();
        asnSnippet = in.u16be();
        graphId = in.u16be();
        boolean longDestination = (control & LONG_DESTINATION) != 0;
        boolean longSource = (control & LONG_SOURCE) != 0;
        destination = in.bigEndian(longDestination ? 8 : 2);
        source = in.bigEndian(longSource ? 8 : 2);
        proxy = (control & HAS_PROXY) != 0 ? in.u16be() : NO_PROXY;
        routeOffset = in.position();
        routeHops = SEGMENT_HOPS * Integer.bitCount(control & (FIRST_SEGMENT | SECOND_SEGMENT));
        in.skip(2 * routeHops);
        KeyKind kind = KeyKind.of(in.u8() & 0xF);
        if (kind == null) {
            return false;
        }
        keyKind = kind;
        counter = in.bigEndian(kind.counterOctets());
        in.skip(MIC_OCTETS);
        while (in.ok() && routeHops > 0 && routeHop(routeHops - 1) == Address.BROADCAST) {
            routeHops--;
        }
        return in.ok() && Address.isLong(destination) == longDestination && Address.isLong(source) == longSource;
    }

    /** The TPDU, if the MIC holds under this key and this whole counter. */
    public Optional<byte[]> open(Ccm key, long wholeCounter) {
        int headerLength = in.position() - offset;
        UnsafeBuffer header = new UnsafeBuffer(Octets.copy(buffer, offset, headerLength));
        int counterAndMic = keyKind.counterOctets() + MIC_OCTETS;
        header.putByte(TTL_OFFSET, (byte) 0);
        header.setMemory(headerLength - counterAndMic, counterAndMic, (byte) 0);
        byte[] tpdu = Octets.copy(buffer, in.position(), in.remaining());
        putNonce(key, keyKind, destination, source, wholeCounter);
        boolean authentic = key.open(
                header, 0, headerLength, new UnsafeBuffer(tpdu), 0, tpdu.length, buffer, micOffset(), MIC_OCTETS);
        return authentic ? Optional.of(tpdu) : Optional.empty();
    }

    /** A join response answers with the request's counter, so a flag and the joiner's address keep its nonce apart. */
    static void putNonce(Ccm key, KeyKind kind, long destination, long source, long counter) {
        boolean joinResponse = kind == KeyKind.JOIN && Address.isLong(destination);
        int at = Octets.putBigEndian(key.nonce(), 0, 1, joinResponse ? 1 : 0);
        at = Octets.putBigEndian(key.nonce(), at, 4, counter);
        Octets.putBigEndian(key.nonce(), at, 8, joinResponse ? destination : source);
    }

    public NpduHeader header() {
        List<Integer> route =
                IntStream.range(0, routeHops).mapToObj(this::routeHop).toList();
        return new NpduHeader(ttl, asnSnippet, graphId, destination, source, proxy, route, keyKind);
    }

    /** Senders leave them so, and nodes ignore them; but they help to tell a packet from another protocol's. */
    public boolean reservedBitsAreClear() {
        int securityControl = Octets.u8(buffer, micOffset() - keyKind.counterOctets() - 1);
        return (Octets.u8(buffer, offset) & RESERVED_CONTROL_BITS) == 0 && securityControl == keyKind.code();
    }

    public int ttl() {
        return ttl;
    }

    /** The low 16 bits of the ASN at which the packet was made. */
    public int asnSnippet() {
        return asnSnippet;
    }

    public int graphId() {
        return graphId;
    }

    public long destination() {
        return destination;
    }

    public long source() {
        return source;
    }

    /** The nickname of a joining device's parent, or {@link #NO_PROXY}. */
    public int proxy() {
        return proxy;
    }

    /** How many nicknames the source route has, without its padding. */
    public int routeHops() {
        return routeHops;
    }

    public int routeHop(int index) {
        return (int) Octets.bigEndian(buffer, routeOffset + 2 * index, 2);
    }

    public KeyKind keyKind() {
        return keyKind;
    }

    /** As much of the nonce counter as {@link KeyKind#counterOctets} says. */
    public long counter() {
        return counter;
    }

    public long mic() {
        return Octets.bigEndian(buffer, micOffset(), MIC_OCTETS);
    }

    private int micOffset() {
        return in.position() - MIC_OCTETS;
    }
}
