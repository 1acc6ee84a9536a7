package org.fieldwave.upper.autbus.message;

import java.util.Optional;
import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * A message of the application layer. The data link layer tells requests from responses, and pairs them.
 *
 * <pre>operation (2) | destination (4) | source (4) | status | subject (2) | body</pre>
 */
public final class Apdu {
    public static final int HEADER_OCTETS = 13;

    private final Operation operation;
    private final NetworkId destination;
    private final NetworkId source;
    private final AppStatus status;
    private final int subject;
    private final byte[] body;

    public Apdu(
            Operation operation, NetworkId destination, NetworkId source, AppStatus status, int subject, byte[] body) {
        this.operation = operation;
        this.destination = destination;
        this.source = source;
        this.status = status;
        this.subject = subject;
        this.body = body;
    }

    /** Empty if the octets are no such message. */
    public static Optional<Apdu> read(byte[] octets) {
        OctetReader in = OctetReader.of(octets);
        Optional<Operation> operation = Coded.find(Operation.class, in.u16be());
        NetworkId destination = NetworkId.TYPE.read(in);
        NetworkId source = NetworkId.TYPE.read(in);
        AppStatus status = Coded.find(AppStatus.class, in.u8()).orElse(AppStatus.ERR_UNKNOWN);
        int subject = in.u16be();
        return operation
                .filter(_ -> in.ok())
                .map(known -> new Apdu(known, destination, source, status, subject, in.rest()));
    }

    public Operation operation() {
        return operation;
    }

    public NetworkId destination() {
        return destination;
    }

    public NetworkId source() {
        return source;
    }

    /** The DataID, or the index of a parameter. */
    public int subject() {
        return subject;
    }

    public byte[] body() {
        return body;
    }

    /** A response's status and body. */
    public Result<byte[]> result() {
        return status == AppStatus.SUCCESS ? Result.of(body) : Result.failed(status);
    }

    public Apdu answer(NetworkId from, Result<byte[]> result) {
        return new Apdu(
                operation,
                source,
                from,
                result.status(),
                subject,
                result.value().orElse(new byte[0]));
    }

    public byte[] toByteArray() {
        OctetWriter out = new OctetWriter().u16be(operation.code());
        NetworkId.TYPE.write(out, destination);
        NetworkId.TYPE.write(out, source);
        return out.u8(status.code()).u16be(subject).octets(body).toByteArray();
    }
}
