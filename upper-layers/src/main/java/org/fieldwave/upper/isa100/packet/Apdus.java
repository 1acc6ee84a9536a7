package org.fieldwave.upper.isa100.packet;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.isa100.packet.Apdu.Alert;
import org.fieldwave.upper.isa100.packet.Apdu.AlertAck;
import org.fieldwave.upper.isa100.packet.Apdu.Body;
import org.fieldwave.upper.isa100.packet.Apdu.Execute;
import org.fieldwave.upper.isa100.packet.Apdu.Publish;
import org.fieldwave.upper.isa100.packet.Apdu.Read;
import org.fieldwave.upper.isa100.packet.Apdu.Response;
import org.fieldwave.upper.isa100.packet.Apdu.Tunnel;
import org.fieldwave.upper.isa100.packet.Apdu.Write;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the messages of a datagram.
 *
 * <pre>
 * response, addressing, service | objects | id | body
 * </pre>
 */
public final class Apdus {
    private static final int RESPONSE = 0x80;
    private static final int ADDRESSING_SHIFT = 5;
    private static final int NIBBLES = 0;
    private static final int OCTETS = 1;
    private static final int WORDS = 2;
    private static final int SHORT_ATTRIBUTES = 64;
    private static final int LONG_ATTRIBUTE = 3;
    private static final int MOST_INDEXES = 2;
    private static final int SHORT_NUMBERS = 128;

    private Apdus() {}

    /** None unless all are well-formed. */
    public static List<Apdu> read(byte[] content) {
        OctetReader in = OctetReader.of(content);
        List<Apdu> messages = new ArrayList<>();
        while (in.remaining() > 0) {
            Apdu next = read(in, messages.isEmpty() ? null : messages.getLast());
            if (next == null || !in.ok()) {
                return List.of();
            }
            messages.add(next);
        }
        return messages;
    }

    /** A message that names no objects has those of the one before. */
    private static @Nullable Apdu read(OctetReader in, @Nullable Apdu previous) {
        int head = in.u8();
        int addressing = head >> ADDRESSING_SHIFT & 3;
        int source = previous == null ? 0 : previous.sourceObject();
        int destination = previous == null ? 0 : previous.destinationObject();
        if (addressing == NIBBLES) {
            int both = in.u8();
            source = both >> 4;
            destination = both & 0xF;
        } else if (addressing <= WORDS) {
            source = (int) in.bigEndian(addressing);
            destination = (int) in.bigEndian(addressing);
        }
        int id = in.u8();
        Body body = Service.of(head & 0x1F)
                .map(service -> (head & RESPONSE) != 0 ? readResponse(service, in) : readRequest(service, in))
                .orElse(null);
        return body == null ? null : new Apdu(source, destination, id, body);
    }

    private static @Nullable Body readRequest(Service service, OctetReader in) {
        return switch (service) {
            case PUBLISH -> new Publish(readCounted(in));
            case ALERT ->
                new Alert(
                        in.u16be() - Ports.BASE,
                        in.u16be(),
                        Tai.toNs((in.bigEndian(4) << Tai.COARSE_BITS) + in.u16be(), Tai.COARSE_BITS),
                        in.u8(),
                        in.u8(),
                        readCounted(in));
            case ALERT_ACK -> new AlertAck();
            case READ -> readAttribute(in);
            case WRITE -> {
                Read target = readAttribute(in);
                yield target == null ? null : new Write(target.attribute(), target.indexes(), readCounted(in));
            }
            case EXECUTE -> new Execute(in.u8(), readCounted(in));
            case TUNNEL -> new Tunnel(Bytes.of(in.rest()));
        };
    }

    private static @Nullable Body readResponse(Service service, OctetReader in) {
        return switch (service) {
            case READ, WRITE, EXECUTE -> {
                boolean congested = (in.u8() & 1) != 0;
                int result = in.u8();
                yield new Response(
                        service, congested, result, hasValue(service, result) ? readCounted(in) : Bytes.NONE);
            }
            case ALERT_ACK, TUNNEL -> readRequest(service, in);
            case PUBLISH, ALERT -> null;
        };
    }

    private static boolean hasValue(Service service, int result) {
        return service == Service.EXECUTE || (service == Service.READ && result == Result.SUCCESS.code());
    }

    private static @Nullable Read readAttribute(OctetReader in) {
        int first = in.u8();
        boolean isLong = first >> 6 == LONG_ATTRIBUTE;
        int attribute = isLong ? (first & 0xF) << 8 | in.u8() : first % SHORT_ATTRIBUTES;
        int count = isLong ? first >> 4 & 3 : first >> 6;
        return count > MOST_INDEXES
                ? null
                : new Read(
                        attribute,
                        Stream.generate(() -> readNumber(in)).limit(count).toList());
    }

    private static int readNumber(OctetReader in) {
        int first = in.u8();
        return first < SHORT_NUMBERS ? first : (first - SHORT_NUMBERS) << 8 | in.u8();
    }

    private static Bytes readCounted(OctetReader in) {
        return Bytes.of(in.octets(readNumber(in)));
    }

    public static byte[] write(List<Apdu> messages) {
        OctetWriter out = new OctetWriter();
        for (Apdu message : messages) {
            int largest = Math.max(message.sourceObject(), message.destinationObject());
            int addressing = largest <= 0xF ? NIBBLES : largest <= 0xFF ? OCTETS : WORDS;
            out.u8((message.body() instanceof Response ? RESPONSE : 0)
                    | addressing << ADDRESSING_SHIFT
                    | message.body().service().code());
            if (addressing == NIBBLES) {
                out.u8(message.sourceObject() << 4 | message.destinationObject());
            } else {
                out.bigEndian(addressing, message.sourceObject()).bigEndian(addressing, message.destinationObject());
            }
            write(message.body(), out.u8(message.id()));
        }
        return out.toByteArray();
    }

    private static void write(Body body, OctetWriter out) {
        switch (body) {
            case Publish(Bytes data) -> writeCounted(data, out);
            case Alert alert -> {
                long ticks = Tai.toTicks(alert.taiNs(), Tai.COARSE_BITS);
                out.u16be(Ports.BASE + alert.port()).u16be(alert.object());
                out.bigEndian(4, ticks >> Tai.COARSE_BITS).bigEndian(2, ticks % (1 << Tai.COARSE_BITS));
                writeCounted(alert.value(), out.u8(alert.flags()).u8(alert.type()));
            }
            case AlertAck _ -> {}
            case Read read -> writeAttribute(read.attribute(), read.indexes(), out);
            case Write write -> {
                writeAttribute(write.attribute(), write.indexes(), out);
                writeCounted(write.value(), out);
            }
            case Execute execute -> writeCounted(execute.arguments(), out.u8(execute.method()));
            case Response response -> {
                out.u8(response.congested() ? 1 : 0).u8(response.result());
                if (hasValue(response.service(), response.result())) {
                    writeCounted(response.value(), out);
                }
            }
            case Tunnel(Bytes data) -> out.octets(data.toArray());
        }
    }

    private static void writeAttribute(int attribute, List<Integer> indexes, OctetWriter out) {
        if (attribute < SHORT_ATTRIBUTES) {
            out.u8(indexes.size() << 6 | attribute);
        } else {
            out.u16be(LONG_ATTRIBUTE << 14 | indexes.size() << 12 | attribute);
        }
        indexes.forEach(index -> writeNumber(index, out));
    }

    private static void writeNumber(int number, OctetWriter out) {
        out.bigEndian(number < SHORT_NUMBERS ? 1 : 2, number < SHORT_NUMBERS ? number : number | 0x8000);
    }

    private static void writeCounted(Bytes value, OctetWriter out) {
        writeNumber(value.length(), out);
        out.octets(value.toArray());
    }
}
