package org.fieldwave.mac.autbus.frame;

import java.util.Optional;
import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/**
 * What opens the payload of a common DLPDU. The standard leaves that payload open, so the format is ours.
 *
 * <pre>service (3 bits) | step (2 bits) | user (3 bits) | if the service is numbered: session (2) | number (4)</pre>
 *
 * @param session drawn anew whenever the sender's numbering starts again
 * @param number the Ack_ID or Req_ID of 8.2.3; in an acknowledgement of data, the next that is expected
 */
public record ServiceHeader(Service service, Step step, User user, int session, int number) {
    public static final int MAX_OCTETS = 7;

    /** Where a message stands in its service's sequence. */
    public enum Step implements Coded {
        /** Data, or a request. */
        DATA(0),
        RESPONSE(1),
        ACK(2);

        private final int code;

        Step(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    /** Empty if the octets are no such header. */
    public static Optional<ServiceHeader> read(OctetReader in) {
        int first = in.u8();
        Optional<Service> service = Coded.find(Service.class, first >> 5);
        Optional<Step> step = Coded.find(Step.class, first >> 3 & 3);
        Optional<User> user = Coded.find(User.class, first & 7);
        if (service.isEmpty() || step.isEmpty() || user.isEmpty()) {
            return Optional.empty();
        }
        boolean numbered = service.get().isNumbered();
        ServiceHeader header = new ServiceHeader(
                service.get(), step.get(), user.get(), numbered ? in.u16be() : 0, numbered ? (int) in.bigEndian(4) : 0);
        return in.ok() && header.isPossible() ? Optional.of(header) : Optional.empty();
    }

    public ServiceHeader at(Step next) {
        return new ServiceHeader(service, next, user, session, number);
    }

    /** The message: this header, then the data. */
    public byte[] before(byte[] data) {
        OctetWriter out = new OctetWriter().u8(service.code() << 5 | step.code << 3 | user.code());
        if (service.isNumbered()) {
            out.u16be(session).bigEndian(4, number);
        }
        return out.octets(data).toByteArray();
    }

    private boolean isPossible() {
        return switch (step) {
            case DATA -> true;
            case RESPONSE -> service.isExchange();
            case ACK -> service.isAcknowledged();
        };
    }
}
