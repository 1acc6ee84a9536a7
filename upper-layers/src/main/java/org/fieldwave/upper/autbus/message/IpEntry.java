package org.fieldwave.upper.autbus.message;

import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.InetAddress;
import org.fieldwave.mac.autbus.type.DataType;

/**
 * An entry of the IP mapping table (table 95), whose key is the NETWORKID. An address of 0 is none.
 *
 * @param valid whether its device is on the bus
 */
public record IpEntry(
        NetworkId id,
        boolean valid,
        long ipv4,
        long ipv4Mask,
        BigInteger ipv6,
        BigInteger ipv6Mask,
        long mac,
        long virtualMac) {
    public static final DataType<IpEntry> TYPE = DataType.struct(
            in -> new IpEntry(
                    NetworkId.TYPE.read(in),
                    in.u8() == 1,
                    in.bigEndian(4),
                    in.bigEndian(4),
                    DataType.UINT128.read(in),
                    DataType.UINT128.read(in),
                    in.bigEndian(6),
                    in.bigEndian(6)),
            (out, entry) -> {
                NetworkId.TYPE.write(out, entry.id);
                out.u8(entry.valid ? 1 : 0).bigEndian(4, entry.ipv4).bigEndian(4, entry.ipv4Mask);
                DataType.UINT128.write(out, entry.ipv6);
                DataType.UINT128.write(out, entry.ipv6Mask);
                out.bigEndian(6, entry.mac).bigEndian(6, entry.virtualMac);
            });

    public static IpEntry none(NetworkId id, long mac) {
        return new IpEntry(id, true, 0, 0, BigInteger.ZERO, BigInteger.ZERO, mac, mac);
    }

    /** This entry with an address of either family, and the length of its prefix. */
    public IpEntry with(InetAddress address, int prefixBits) {
        int bits = address.getAddress().length * Byte.SIZE;
        BigInteger number = new BigInteger(1, address.getAddress());
        BigInteger mask =
                BigInteger.ONE.shiftLeft(prefixBits).subtract(BigInteger.ONE).shiftLeft(bits - prefixBits);
        return address instanceof Inet4Address
                ? new IpEntry(id, valid, number.longValue(), mask.longValue(), ipv6, ipv6Mask, mac, virtualMac)
                : new IpEntry(id, valid, ipv4, ipv4Mask, number, mask, mac, virtualMac);
    }

    public IpEntry of(NetworkId owner, boolean isValid) {
        return new IpEntry(owner, isValid, ipv4, ipv4Mask, ipv6, ipv6Mask, mac, virtualMac);
    }

    /** Bit 0 if it has an IPv4 address, bit 1 if an IPv6 one. */
    public int ipFlags() {
        return (ipv4 == 0 ? 0 : 1) | ipv6.signum() << 1;
    }

    /** Whether it has an address that the other has too. */
    public boolean sharesAddressWith(IpEntry other) {
        return (ipv4 != 0 && ipv4 == other.ipv4) || (ipv6.signum() != 0 && ipv6.equals(other.ipv6));
    }
}
