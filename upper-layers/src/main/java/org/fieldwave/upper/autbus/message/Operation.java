package org.fieldwave.upper.autbus.message;

import org.fieldwave.mac.autbus.type.Coded;

/** What a message asks: the service element in the high octet, and in the low one the ProcessID, or its bit's number. */
public enum Operation implements Coded {
    /** The body is new data, then a mask of the same length that says which bits to take. */
    UPDATE(0x0100),
    RESET(0x0101),
    CLEAR(0x0102),
    READ(0x0103),
    READ_AND_CLEAR(0x0104),
    WRITE(0x0105),
    CLEAR_AND_WRITE(0x0106),
    QUERY(0x0107),

    /** A subscriber pulls a publisher's data. */
    REQUEST(0x0108),

    /** A publisher pushes its data. */
    SEND(0x010B),

    TIME_QUERY(0x0204),

    /** Lists the server's channels. */
    READ_RESOURCES(0x0305),

    SET_NETWORK_ID(0x0400),
    GET_NETWORK_ID(0x0401),
    ADD_MAC_ENTRY(0x0402),
    DELETE_MAC_ENTRY(0x0403),
    MODIFY_MAC_ENTRY(0x0404),
    QUERY_MAC_ENTRY(0x0405),
    ADD_IP_ENTRY(0x0406),
    DELETE_IP_ENTRY(0x0407),
    MODIFY_IP_ENTRY(0x0408),
    QUERY_IP_ENTRY(0x0409),

    /** The subject is the index of a parameter of clause 6. */
    READ_PARAMETER(0x0500),
    WRITE_PARAMETER(0x0501);

    private final int code;

    Operation(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }
}
