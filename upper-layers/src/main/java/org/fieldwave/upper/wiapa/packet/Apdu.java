package org.fieldwave.upper.wiapa.packet;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;

/**
 * What a network packet carries. The standard's text ends before the application frame, so that layout is ours; the
 * mode has the codes of table 92. A network command (9.4.3) has the standard's layout, and then our sequence number.
 *
 * <pre>
 * application frame:  mode | VCR (2) | sequence (2) | method | the method's fields
 * network command:    identifier | the command's fields | sequence (2)
 * </pre>
 *
 * @param sequence pairs a response with its request
 */
public record Apdu(int vcr, int sequence, Message message) {
    public static final int HEADER_OCTETS = 6;
    /** Of all management traffic (6.3.1). */
    public static final int MANAGEMENT_VCR = 0;

    /** The ways of communicating (10.3.2.1). */
    public enum Mode {
        REQUEST(0b0001),
        RESPONSE(0b1001),
        PUBLISH(0b0010),
        REPORT(0b0100);

        private final int code;

        Mode(int code) {
            this.code = code;
        }
    }

    static Optional<Apdu> read(boolean networkCommand, OctetReader in) {
        if (networkCommand) {
            return readMessage(Message.NETWORK_COMMANDS, in)
                    .map(command -> new Apdu(MANAGEMENT_VCR, in.remaining() == 0 ? 0 : in.u16le(), command))
                    .filter(_ -> in.ok() && in.remaining() == 0);
        }
        int mode = in.u8();
        int vcr = in.u16le();
        int sequence = in.u16le();
        return readMessage(Message.METHODS, in)
                .map(method -> new Apdu(vcr, sequence, method))
                .filter(apdu -> apdu.mode().code == mode && in.remaining() == 0);
    }

    private static Optional<Message> readMessage(List<Class<? extends Message>> types, OctetReader in) {
        int id = in.u8();
        return id < 1 || id > types.size()
                ? Optional.empty()
                : Records.read(types.get(id - 1), in).map(Message.class::cast);
    }

    public boolean isNetworkCommand() {
        return Message.NETWORK_COMMANDS.contains(message.getClass());
    }

    /** The identifier of the method or of the network command. */
    public int id() {
        return (isNetworkCommand() ? Message.NETWORK_COMMANDS : Message.METHODS).indexOf(message.getClass()) + 1;
    }

    public Mode mode() {
        return switch (message) {
            case Message.Report _, Message.ReportAck _ -> Mode.REPORT;
            case Message.Request _ -> Mode.REQUEST;
            case Message.Response _ -> Mode.RESPONSE;
            case Message.Publish _, Message.Aggregate _ -> Mode.PUBLISH;
        };
    }

    Bytes toBytes() {
        OctetWriter out = new OctetWriter();
        return Bytes.of(
                isNetworkCommand()
                        ? Records.write(message, out.u8(id())).u16le(sequence)
                        : Records.write(
                                message,
                                out.u8(mode().code).u16le(vcr).u16le(sequence).u8(id())));
    }
}
