package org.fieldwave.upper.isa100.packet;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.isa100.frame.InternetChecksum;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Bytes;

/**
 * A whole packet: the network header, the compressed UDP header, the security header and the content.
 *
 * <pre>
 * network | [UDP encoding] | ports | [checksum] | security control | [key id] | time | content | [MIC]
 * </pre>
 *
 * A stamp is the sender's TAI in quarters of a second, times 256, plus a counter. Its low 16 bits are sent.
 *
 * @param checksum {@link NetworkHeader#ABSENT} if there is none
 * @param security the security header, from its control octet to its time
 * @param body with the MIC, if it is secured
 */
public record Datagram(NetworkHeader network, Ports ports, int checksum, Bytes security, Bytes body) {
    private static final int WITH_CHECKSUM = 0xF3;
    private static final int WITHOUT_CHECKSUM = 0xF7;
    private static final int UNSECURED = 0x00;
    private static final int ENCRYPTED = 0x05;
    private static final int ENCRYPTED_WITH_KEY_ID = 0x0D;
    private static final int UDP = 17;
    private static final int UDP_HEADER_OCTETS = 8;
    private static final int MIC_OCTETS = 4;

    /** 64 s. A packet that is older cannot be opened. */
    private static final int STAMP_RANGE = 1 << 16;

    private static final long AHEAD_NS = 2 * Tai.SECOND_NS;

    public static long firstStampAt(long taiNs) {
        return (taiNs / Tai.QUARTER_NS) << 8;
    }

    /** The earliest stamp that a receiver can tell at this time. */
    public static long oldestStampAt(long taiNs) {
        return firstStampAt(taiNs + AHEAD_NS) - STAMP_RANGE;
    }

    public static Optional<Datagram> read(byte[] packet) {
        OctetReader in = OctetReader.of(packet);
        return NetworkHeader.read(in).flatMap(network -> read(network, in));
    }

    private static Optional<Datagram> read(NetworkHeader network, OctetReader in) {
        int encoding = network.isBasic() ? WITHOUT_CHECKSUM : in.u8();
        int ports = in.u8();
        int checksum = encoding == WITH_CHECKSUM ? in.u16be() : NetworkHeader.ABSENT;
        int control = in.u8();
        Bytes security =
                Bytes.of(new OctetWriter().u8(control).octets(in.octets(control == ENCRYPTED_WITH_KEY_ID ? 3 : 2)));
        boolean known = (encoding == WITH_CHECKSUM || encoding == WITHOUT_CHECKSUM)
                && (control == UNSECURED || control == ENCRYPTED || control == ENCRYPTED_WITH_KEY_ID);
        return known && in.ok() && in.remaining() > (control == UNSECURED ? 0 : MIC_OCTETS)
                ? Optional.of(new Datagram(
                        network, new Ports(ports >> 4, ports & 0xF), checksum, security, Bytes.of(in.rest())))
                : Optional.empty();
    }

    /** For the hop between a joining device and its router, which share no key. */
    public static Datagram unsecured(Party from, Party to, long stamp, byte[] content) {
        Datagram bare =
                new Datagram(NetworkHeader.ONE_HOP, Ports.JOIN, 0, securityHeader(UNSECURED, stamp), Bytes.of(content));
        return new Datagram(bare.network, bare.ports, bare.checksumBetween(from, to), bare.security, bare.body);
    }

    /** A key must never be used twice by one sender with one stamp. */
    public static Datagram sealed(
            NetworkHeader network, Ports ports, Party from, Party to, Ccm key, long stamp, byte[] content) {
        Bytes security = securityHeader(ENCRYPTED, stamp);
        UnsafeBuffer covered = covered(from, to, ports, security);
        UnsafeBuffer body = new UnsafeBuffer(Arrays.copyOf(content, content.length + MIC_OCTETS));
        putNonce(key, from, stamp);
        key.seal(covered, 0, covered.capacity(), body, 0, content.length, body, content.length, MIC_OCTETS);
        return new Datagram(network, ports, NetworkHeader.ABSENT, security, Bytes.of(body.byteArray()));
    }

    public byte[] toByteArray() {
        OctetWriter out = network.write(new OctetWriter());
        if (!network.isBasic()) {
            out.u8(checksum == NetworkHeader.ABSENT ? WITHOUT_CHECKSUM : WITH_CHECKSUM);
        }
        out.u8(ports.source() << 4 | ports.destination());
        if (checksum != NetworkHeader.ABSENT) {
            out.u16be(checksum);
        }
        return out.octets(security.toArray()).octets(body.toArray()).toByteArray();
    }

    public boolean isSecured() {
        return security.reader().u8() != UNSECURED;
    }

    public OptionalInt keyId() {
        int firstTwo = security.reader().u16be();
        return firstTwo >> 8 == ENCRYPTED_WITH_KEY_ID ? OptionalInt.of(firstTwo & 0xFF) : OptionalInt.empty();
    }

    /** The bits of the stamp that were sent. */
    public int time() {
        return (int) (security.reader().bigEndian(security.length()) % STAMP_RANGE);
    }

    /** The whole stamp, for a receiver whose clock reads this. */
    public long stampAt(long taiNs) {
        long oldest = oldestStampAt(taiNs);
        return oldest + Math.floorMod(time() - oldest, STAMP_RANGE);
    }

    /** The content of an unsecured datagram, if its checksum holds. */
    public Optional<byte[]> check(Party from, Party to) {
        return !isSecured() && checksum == checksumBetween(from, to) ? Optional.of(body.toArray()) : Optional.empty();
    }

    /** The content of a secured datagram, if its MIC holds. */
    public Optional<byte[]> open(Party from, Party to, Ccm key, long stamp) {
        UnsafeBuffer covered = covered(from, to, ports, security);
        UnsafeBuffer octets = new UnsafeBuffer(body.toArray());
        int length = body.length() - MIC_OCTETS;
        putNonce(key, from, stamp);
        return isSecured() && key.open(covered, 0, covered.capacity(), octets, 0, length, octets, length, MIC_OCTETS)
                ? Optional.of(Octets.copy(octets, 0, length))
                : Optional.empty();
    }

    private static Bytes securityHeader(int control, long stamp) {
        return Bytes.of(new OctetWriter().u8(control).bigEndian(2, stamp));
    }

    private static void putNonce(Ccm key, Party from, long stamp) {
        int at = Octets.putBigEndian(key.nonce(), 0, 8, from.eui64());
        key.nonce().putByte(Octets.putBigEndian(key.nonce(), at, 4, stamp), (byte) 0xFF);
    }

    private static OctetWriter pseudoHeader(Party from, Party to, Ports ports) {
        return to.writeIpv6(from.writeIpv6(new OctetWriter()))
                .bigEndian(4, UDP)
                .u16be(Ports.BASE + ports.source())
                .u16be(Ports.BASE + ports.destination());
    }

    private static UnsafeBuffer covered(Party from, Party to, Ports ports, Bytes security) {
        return new UnsafeBuffer(
                pseudoHeader(from, to, ports).octets(security.toArray()).toByteArray());
    }

    /** UDP's own, which counts the length twice: in the pseudo-header and in the header. */
    private int checksumBetween(Party from, Party to) {
        int length = UDP_HEADER_OCTETS + security.length() + body.length();
        byte[] summed = pseudoHeader(from, to, ports)
                .u16be(length)
                .u16be(length)
                .octets(security.toArray())
                .octets(body.toArray())
                .toByteArray();
        return InternetChecksum.of(new UnsafeBuffer(summed), 0, summed.length);
    }
}
