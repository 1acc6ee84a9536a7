package org.fieldwave.upper.wirelesshart.packet;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Command;

/**
 * A transport-layer packet: the transport octet, two of status, then commands back to back.
 *
 * @param acknowledged a request that wants a response of the same sequence number, or that response
 * @param response the commands are responses; reports that nobody asked for are unacknowledged responses
 */
public record Tpdu(
        boolean acknowledged,
        boolean response,
        boolean broadcast,
        int sequence,
        int deviceStatus,
        int extendedStatus,
        List<Command> commands) {
    public static final int HEADER_OCTETS = 3;
    public static final int SEQUENCES = 32;

    private static final int ACKNOWLEDGED = 0x80;
    private static final int RESPONSE = 0x40;
    private static final int BROADCAST = 0x20;

    /** Empty if it is cut short or its commands do not fill it exactly. */
    public static Optional<Tpdu> parse(byte[] octets) {
        OctetReader in = OctetReader.of(octets);
        return readHeader(in)
                .flatMap(header -> Command.readAll(in, header.response).map(header::withCommands));
    }

    /** A packet without commands, leaving the reader at them. */
    public static Optional<Tpdu> readHeader(OctetReader in) {
        int transport = in.u8();
        Tpdu header = new Tpdu(
                (transport & ACKNOWLEDGED) != 0,
                (transport & RESPONSE) != 0,
                (transport & BROADCAST) != 0,
                transport % SEQUENCES,
                in.u8(),
                in.u8(),
                List.of());
        return in.ok() ? Optional.of(header) : Optional.empty();
    }

    public Tpdu withCommands(List<Command> others) {
        return new Tpdu(acknowledged, response, broadcast, sequence, deviceStatus, extendedStatus, others);
    }

    public byte[] toByteArray() {
        int transport = (acknowledged ? ACKNOWLEDGED : 0)
                | (response ? RESPONSE : 0)
                | (broadcast ? BROADCAST : 0)
                | Math.floorMod(sequence, SEQUENCES);
        OctetWriter out = new OctetWriter().u8(transport).u8(deviceStatus).u8(extendedStatus);
        commands.forEach(command -> command.write(out));
        return out.toByteArray();
    }
}
