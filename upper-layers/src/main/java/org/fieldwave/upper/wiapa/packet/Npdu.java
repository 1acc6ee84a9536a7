package org.fieldwave.upper.wiapa.packet;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * A network packet (9.4.1).
 *
 * @param control bits 0-1 the type; of the reserved ones, 4-5 hold the priority and 6 marks a fragment
 * @param timestamp the low bits of the slot number in which it was made
 */
public record Npdu(
        @Wire(value = 1, hex = true) int control,
        @Wire(value = 2, hex = true) int dst,
        @Wire(value = 2, hex = true) int src,
        @Wire(2) int routeId,
        @Wire(4) long timestamp,
        @Wire(2) int length,
        @Wire(Wire.REST) Bytes payload) {
    public static final int HEADER_OCTETS = 13;
    /** The most that fragments may add up to. */
    public static final int MAX_NSDU_OCTETS = 4096;

    private static final int COMMAND = 0x03;
    private static final int PRIORITY_SHIFT = 4;
    private static final int FRAGMENT = 0x40;

    /** The payload of a fragment. The standard asks for fragments but gives no layout. */
    public record Fragment(
            int tag, int index, int count, @Wire(Wire.REST) Bytes part) {
        private static final int HEADER_OCTETS = 3;
    }

    public static Npdu of(Priority priority, int dst, int src, int routeId, long asn, Apdu content) {
        int control = (content.isNetworkCommand() ? COMMAND : 0) | priority.rank() << PRIORITY_SHIFT;
        Bytes payload = content.toBytes();
        return new Npdu(control, dst, src, routeId, asn & 0xFFFF_FFFFL, payload.length(), payload);
    }

    public static Optional<Npdu> read(OctetReader in) {
        return Records.read(Npdu.class, in)
                .filter(npdu ->
                        npdu.length == npdu.payload.length() && (npdu.isCommand() || (npdu.control & COMMAND) == 0));
    }

    public byte[] toOctets() {
        return Records.write(this, new OctetWriter()).toByteArray();
    }

    public boolean isCommand() {
        return (control & COMMAND) == COMMAND;
    }

    public boolean isFragment() {
        return (control & FRAGMENT) != 0;
    }

    public Priority priority() {
        return Priority.of(control >> PRIORITY_SHIFT);
    }

    /** In slots. */
    public int ageAt(long asn) {
        return (int) (asn - timestamp);
    }

    /** What a whole packet carries; empty if that is malformed. */
    public Optional<Apdu> content() {
        return Apdu.read(isCommand(), payload.reader());
    }

    /** This packet if it fits, or else its fragments (9.3.7). */
    public List<Npdu> split(int maxOctets, int tag) {
        if (HEADER_OCTETS + length <= maxOctets) {
            return List.of(this);
        }
        int size = maxOctets - HEADER_OCTETS - Fragment.HEADER_OCTETS;
        int count = Math.ceilDiv(length, size);
        OctetReader in = payload.reader();
        return IntStream.range(0, count)
                .mapToObj(index -> new Fragment(tag, index, count, Bytes.of(in.octets(Math.min(size, in.remaining())))))
                .map(fragment -> with(control | FRAGMENT, Bytes.of(Records.write(fragment, new OctetWriter()))))
                .toList();
    }

    /** The whole packet of which this is a fragment. */
    Npdu joined(Bytes whole) {
        return with(control & ~FRAGMENT, whole);
    }

    private Npdu with(int newControl, Bytes newPayload) {
        return new Npdu(newControl, dst, src, routeId, timestamp, newPayload.length(), newPayload);
    }
}
