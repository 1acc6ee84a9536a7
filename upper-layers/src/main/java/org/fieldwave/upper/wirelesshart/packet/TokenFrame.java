package org.fieldwave.upper.wirelesshart.packet;

import java.util.Arrays;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Command;

/**
 * A frame of wired, token-passing HART, without its preambles. HART-IP, command 77 and the maintenance port carry these.
 *
 * <pre>
 * delimiter | address | command | count | [response code, device status] | [number above 255] | data | check
 * </pre>
 *
 * @param deviceStatus sent only in responses and bursts
 */
public record TokenFrame(Kind kind, Target target, int deviceStatus, Command command) {
    private static final int LONG_ADDRESS = 0x80;
    private static final int EXPANDED_COMMAND = 31;

    public enum Kind {
        BURST(1),
        REQUEST(2),
        RESPONSE(6);

        private final int code;

        Kind(int code) {
            this.code = code;
        }
    }

    /**
     * The device that a frame goes to or comes from.
     *
     * @param address as sent, with the primary master's bit and the burst bit on top
     */
    public record Target(boolean isLong, long address) {
        private static final long UNIQUE_ID_MASK = (1L << 38) - 1;
        private static final long PRIMARY_MASTER = 0x80;
        private static final long BURSTING = 0x40;

        /** From the primary master. */
        public static Target ofUniqueId(long uniqueId) {
            return new Target(true, PRIMARY_MASTER << 32 | shortened(uniqueId));
        }

        /** From the primary master. */
        public static Target ofPollingAddress(int pollingAddress) {
            return new Target(false, PRIMARY_MASTER | pollingAddress);
        }

        /** The 38 bits of a unique id that an address has room for. */
        public static long shortened(long uniqueId) {
            return uniqueId & UNIQUE_ID_MASK;
        }

        /** The polling address or the shortened unique id. */
        public long device() {
            return isLong ? shortened(address) : address & ~(PRIMARY_MASTER | BURSTING);
        }

        public boolean isDevice(long uniqueId) {
            return isLong && device() == shortened(uniqueId);
        }

        public boolean isBroadcast() {
            return isDevice(0);
        }

        public boolean isFromPrimary() {
            return (address & inFirstOctet(PRIMARY_MASTER)) != 0;
        }

        /** The same device, from the primary master or the secondary. */
        public Target from(boolean primary) {
            return new Target(isLong, device() | (primary ? inFirstOctet(PRIMARY_MASTER) : 0));
        }

        public Target bursting() {
            return new Target(isLong, address | inFirstOctet(BURSTING));
        }

        private long inFirstOctet(long bit) {
            return isLong ? bit << 32 : bit;
        }
    }

    public static TokenFrame request(Target target, Command command) {
        return new TokenFrame(Kind.REQUEST, target, 0, command);
    }

    public TokenFrame answer(int status, Command response) {
        return new TokenFrame(Kind.RESPONSE, target, status, response);
    }

    /** Reads up to the check octet, which command 77 leaves out. Empty if it is cut short or has an unknown delimiter. */
    public static Optional<TokenFrame> read(OctetReader in) {
        int delimiter = in.u8();
        Optional<Kind> kind = Arrays.stream(Kind.values())
                .filter(known -> known.code == (delimiter & 0x7))
                .findFirst();
        boolean isLong = (delimiter & LONG_ADDRESS) != 0;
        Target target = new Target(isLong, in.bigEndian(isLong ? 5 : 1));
        int expansionOctets = delimiter >> 5 & 3;
        in.skip(expansionOctets);
        int number = in.u8();
        OctetReader body = in.slice(in.u8());
        boolean response = kind.orElse(Kind.REQUEST) != Kind.REQUEST;
        int responseCode = response ? body.u8() : 0;
        int status = response ? body.u8() : 0;
        if (number == EXPANDED_COMMAND && body.remaining() >= 2) {
            number = body.u16be();
        }
        Command command =
                response ? Command.response(number, responseCode, body.rest()) : Command.request(number, body.rest());
        return body.ok() ? kind.map(known -> new TokenFrame(known, target, status, command)) : Optional.empty();
    }

    /** Whether a response is short enough, with two octets of status and two of a number above 255. */
    public static boolean fits(Command response) {
        return response.data().length + (response.number() > 0xFF ? 4 : 2) <= 0xFF;
    }

    /** Whether octets end in their own check octet. */
    public static boolean checkHolds(byte[] frame) {
        return frame.length > 0 && parity(frame) == 0;
    }

    /** Without the check octet. */
    public byte[] toUncheckedOctets() {
        OctetWriter body = new OctetWriter();
        if (kind != Kind.REQUEST) {
            body.u8(command.responseCode()).u8(deviceStatus);
        }
        boolean expanded = command.number() > 0xFF;
        if (expanded) {
            body.u16be(command.number());
        }
        if (body.octets(command.data()).length() > 0xFF) {
            throw new IllegalArgumentException(command + " does not fit a frame");
        }
        return new OctetWriter()
                .u8(kind.code | (target.isLong ? LONG_ADDRESS : 0))
                .bigEndian(target.isLong ? 5 : 1, target.address)
                .u8(expanded ? EXPANDED_COMMAND : command.number())
                .u8(body.length())
                .octets(body.toByteArray())
                .toByteArray();
    }

    public byte[] toByteArray() {
        byte[] unchecked = toUncheckedOctets();
        return new OctetWriter().octets(unchecked).u8(parity(unchecked)).toByteArray();
    }

    private static int parity(byte[] octets) {
        int parity = 0;
        for (byte octet : octets) {
            parity ^= octet;
        }
        return parity;
    }
}
