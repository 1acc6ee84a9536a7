package org.fieldwave.upper.isa100.packet;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;

/**
 * A message from one object to another. A datagram may hold several.
 *
 * @param id the request's or alert's id, or a publication's freshness number
 */
public record Apdu(int sourceObject, int destinationObject, int id, Body body) {
    /** What a message says. */
    public sealed interface Body {
        Service service();
    }

    public record Publish(Bytes data) implements Body {
        @Override
        public Service service() {
            return Service.PUBLISH;
        }
    }

    /**
     * A report of something that happened.
     *
     * @param port of the process that saw it, as its offset from {@link Ports#BASE}
     * @param flags class, direction, category and priority
     */
    public record Alert(int port, int object, long taiNs, int flags, int type, Bytes value) implements Body {
        @Override
        public Service service() {
            return Service.ALERT;
        }
    }

    public record AlertAck() implements Body {
        @Override
        public Service service() {
            return Service.ALERT_ACK;
        }
    }

    /** An attribute may have up to two indexes. */
    public record Read(int attribute, List<Integer> indexes) implements Body {
        @Override
        public Service service() {
            return Service.READ;
        }
    }

    public record Write(int attribute, List<Integer> indexes, Bytes value) implements Body {
        @Override
        public Service service() {
            return Service.WRITE;
        }
    }

    public record Execute(int method, Bytes arguments) implements Body {
        @Override
        public Service service() {
            return Service.EXECUTE;
        }
    }

    /** The response to a read, write or execute. */
    public record Response(Service service, boolean congested, int result, Bytes value) implements Body {}

    /** A foreign protocol's message. Its layout is not known, so it takes the rest of the datagram. */
    public record Tunnel(Bytes data) implements Body {
        @Override
        public Service service() {
            return Service.TUNNEL;
        }
    }

    public Apdu withId(int newId) {
        return new Apdu(sourceObject, destinationObject, newId, body);
    }

    public boolean isAnswer() {
        return body instanceof Response || body instanceof AlertAck;
    }

    /** The answer to this request or alert. */
    public Apdu answer(Result result, Bytes value) {
        Body answer =
                body instanceof Alert ? new AlertAck() : new Response(body.service(), false, result.code(), value);
        return answer(answer);
    }

    public Apdu answer(Body answer) {
        return new Apdu(/* sourceObject= */ destinationObject, /* destinationObject= */ sourceObject, id, answer);
    }

    public Apdu answer(Result result) {
        return answer(result, Bytes.NONE);
    }

    /** The answer to a request that names nothing known. */
    public Apdu refusal() {
        return answer(body instanceof Execute ? Result.INVALID_METHOD : Result.INVALID_ATTRIBUTE);
    }

    /** Whether this is an answer that reports success. */
    public boolean succeeded() {
        return body instanceof AlertAck
                || (body instanceof Response response && response.result == Result.SUCCESS.code());
    }

    /** The value, arguments or data that it carries. */
    public Bytes value() {
        return switch (body) {
            case Publish publish -> publish.data;
            case Alert alert -> alert.value;
            case Write write -> write.value;
            case Execute execute -> execute.arguments;
            case Response response -> response.value;
            case Tunnel tunnel -> tunnel.data;
            case Read _, AlertAck _ -> Bytes.NONE;
        };
    }

    /** The value as a record, if it is exactly that. */
    public <T> Optional<T> value(Class<T> type) {
        OctetReader in = value().reader();
        return Records.read(type, in).filter(_ -> in.remaining() == 0);
    }

    public static Bytes encode(Object record) {
        return Bytes.of(Records.write(record, new OctetWriter()));
    }
}
