package org.fieldwave.upper.wirelesshart.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.jspecify.annotations.Nullable;

/** One request or response. Immutable. It keeps its data as sent, so commands that the table lacks pass through whole. */
public final class Command {
    private static final int NO_CODE = -1;
    private static final int HEADER_OCTETS = 3;

    private final int number;
    private final int responseCode;
    private final byte[] data;

    private Command(int number, int responseCode, byte[] data) {
        this.number = number;
        this.responseCode = responseCode;
        this.data = data.clone();
    }

    public static Command request(int number, byte[] data) {
        return new Command(number, NO_CODE, data);
    }

    public static Command response(int number, int responseCode, byte[] data) {
        return new Command(number, responseCode, data);
    }

    /** Reads commands back to back, each a number (2), a count (1) and data. Empty unless they fill the reader exactly. */
    public static Optional<List<Command>> readAll(OctetReader in, boolean responses) {
        List<Command> commands = new ArrayList<>();
        while (in.remaining() > 0) {
            int number = in.u16be();
            OctetReader body = in.slice(in.u8());
            commands.add(new Command(number, responses ? body.u8() : NO_CODE, body.rest()));
            if (!in.ok() || !body.ok()) {
                return Optional.empty();
            }
        }
        return Optional.of(commands);
    }

    public void write(OctetWriter out) {
        out.u16be(number).u8(octets() - HEADER_OCTETS);
        if (isResponse()) {
            out.u8(responseCode);
        }
        out.octets(data);
    }

    /** How much room it takes in a TPDU. */
    public int octets() {
        return HEADER_OCTETS + (isResponse() ? 1 : 0) + data.length;
    }

    public int number() {
        return number;
    }

    /** {@link CommandType#UNKNOWN} if the table lacks it. */
    public CommandType type() {
        return CommandType.of(number);
    }

    public boolean isResponse() {
        return responseCode != NO_CODE;
    }

    /** Of a response: a {@link ResponseCode}. */
    public int responseCode() {
        return responseCode;
    }

    /** Whether this is the response to a command that was done. A warning comes with data, and an error without. */
    public boolean succeeded() {
        return responseCode == ResponseCode.SUCCESS || (isResponse() && data.length > 0);
    }

    /** Without the response code. */
    public byte[] data() {
        return data.clone();
    }

    /** The fields, which the caller may change. Empty for an error, an unknown command, or data that does not fit. */
    public Optional<Values> values() {
        if (type() == CommandType.UNKNOWN || (isResponse() && !succeeded())) {
            return Optional.empty();
        }
        return layout().read(OctetReader.of(data));
    }

    /** Gives a request's fields to a handler, or refuses the request if they cannot be read. */
    public Command answer(Function<Values, Command> handler) {
        return values().map(handler).orElseGet(this::refuseAsUnreadable);
    }

    /** The response to a request that has no {@link #values}, with the code that says why. */
    public Command refuseAsUnreadable() {
        if (type() == CommandType.UNKNOWN) {
            return refuse(ResponseCode.NOT_IMPLEMENTED);
        }
        OctetReader in = OctetReader.of(data);
        boolean tooShort = layout().read(in).isEmpty() && !in.ok();
        return refuse(tooShort ? ResponseCode.TOO_FEW_BYTES : ResponseCode.INVALID_SELECTION);
    }

    /** The successful response to this request. An echo is the request's own values. */
    public Command reply(Values values) {
        return type().response(values);
    }

    /** The response to this request with a code and no data. */
    public Command refuse(int code) {
        return response(number, code, new byte[0]);
    }

    /** Its name, code and fields; or its data in hex if they cannot be read. */
    public Fields describe(boolean showKeys) {
        Fields described = new Fields().put("number", number).put("name", type());
        if (isResponse()) {
            described.put("response_code", responseCode).put("response", ResponseCode.label(responseCode));
        }
        if (values().isPresent()) {
            described.put("fields", describeFields(showKeys));
        } else if (data.length > 0 && (showKeys || !type().mayHoldKey())) {
            described.put("data", data);
        }
        return described;
    }

    /** Just the fields; none if they cannot be read. */
    public Fields describeFields(boolean showKeys) {
        return values().map(values -> layout().describe(values, showKeys)).orElseGet(Fields::new);
    }

    private Layout layout() {
        return type().layout(isResponse());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Command that
                && number == that.number
                && responseCode == that.responseCode
                && Arrays.equals(data, that.data);
    }

    @Override
    public int hashCode() {
        return Objects.hash(number, responseCode, Arrays.hashCode(data));
    }

    /** Never the data, which may be a key. */
    @Override
    public String toString() {
        String name = type() == CommandType.UNKNOWN ? "" : " " + Fields.label(type());
        return number + name + (responseCode > 0 ? " (" + ResponseCode.label(responseCode) + ")" : "");
    }
}
