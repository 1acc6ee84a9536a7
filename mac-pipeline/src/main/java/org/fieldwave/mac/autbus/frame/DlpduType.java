package org.fieldwave.mac.autbus.frame;

import static org.fieldwave.mac.autbus.frame.Field.ACCESS_MODE;
import static org.fieldwave.mac.autbus.frame.Field.ACCESS_STATUS;
import static org.fieldwave.mac.autbus.frame.Field.ACTION;
import static org.fieldwave.mac.autbus.frame.Field.AVERAGE_DELAY_NS;
import static org.fieldwave.mac.autbus.frame.Field.BANDS;
import static org.fieldwave.mac.autbus.frame.Field.BANDS_2;
import static org.fieldwave.mac.autbus.frame.Field.BLOCK_FLAGS;
import static org.fieldwave.mac.autbus.frame.Field.CHANNEL;
import static org.fieldwave.mac.autbus.frame.Field.CHANNEL_COUNT;
import static org.fieldwave.mac.autbus.frame.Field.COMMAND;
import static org.fieldwave.mac.autbus.frame.Field.CYCLE_FRAMES;
import static org.fieldwave.mac.autbus.frame.Field.DELAY_NS;
import static org.fieldwave.mac.autbus.frame.Field.DESTINATION;
import static org.fieldwave.mac.autbus.frame.Field.DOWNLINK_SYMBOLS;
import static org.fieldwave.mac.autbus.frame.Field.ERROR_CODE;
import static org.fieldwave.mac.autbus.frame.Field.FIRST_NODE;
import static org.fieldwave.mac.autbus.frame.Field.FIRST_SYMBOL;
import static org.fieldwave.mac.autbus.frame.Field.FIRST_SYMBOL_2;
import static org.fieldwave.mac.autbus.frame.Field.FRAME_FORMAT;
import static org.fieldwave.mac.autbus.frame.Field.FRAME_ID;
import static org.fieldwave.mac.autbus.frame.Field.FRAME_ID_LOW;
import static org.fieldwave.mac.autbus.frame.Field.GROUP;
import static org.fieldwave.mac.autbus.frame.Field.GROUP_COUNT;
import static org.fieldwave.mac.autbus.frame.Field.LOWER_MODE;
import static org.fieldwave.mac.autbus.frame.Field.MAC;
import static org.fieldwave.mac.autbus.frame.Field.MODE;
import static org.fieldwave.mac.autbus.frame.Field.MODE_2;
import static org.fieldwave.mac.autbus.frame.Field.NANOSECONDS;
import static org.fieldwave.mac.autbus.frame.Field.NODE_COUNT;
import static org.fieldwave.mac.autbus.frame.Field.NODE_STATE;
import static org.fieldwave.mac.autbus.frame.Field.OCTETS;
import static org.fieldwave.mac.autbus.frame.Field.PART;
import static org.fieldwave.mac.autbus.frame.Field.PARTS;
import static org.fieldwave.mac.autbus.frame.Field.PERIOD_SYMBOLS;
import static org.fieldwave.mac.autbus.frame.Field.PERIOD_US;
import static org.fieldwave.mac.autbus.frame.Field.RESERVED_2;
import static org.fieldwave.mac.autbus.frame.Field.RESERVED_4;
import static org.fieldwave.mac.autbus.frame.Field.RESERVED_8;
import static org.fieldwave.mac.autbus.frame.Field.REVISION;
import static org.fieldwave.mac.autbus.frame.Field.SECONDS;
import static org.fieldwave.mac.autbus.frame.Field.SEQUENCE;
import static org.fieldwave.mac.autbus.frame.Field.SERVICE_TYPE;
import static org.fieldwave.mac.autbus.frame.Field.SOURCE;
import static org.fieldwave.mac.autbus.frame.Field.STATUS;
import static org.fieldwave.mac.autbus.frame.Field.SYMBOLS;
import static org.fieldwave.mac.autbus.frame.Field.SYMBOLS_2;
import static org.fieldwave.mac.autbus.frame.Field.TRANSMITS;
import static org.fieldwave.mac.autbus.frame.Field.TRANSMIT_MODE;
import static org.fieldwave.mac.autbus.frame.Field.UPPER_MODE;
import static org.fieldwave.mac.autbus.frame.Field.USES;
import static org.fieldwave.mac.autbus.frame.Field.VERSION;
import static org.fieldwave.mac.autbus.frame.Field.WANTED_MODE;
import static org.fieldwave.mac.autbus.frame.Field.WANTED_USES;
import static org.fieldwave.mac.autbus.frame.Field.WARNINGS;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The kinds of DLPDU (8.3.2), each with its fields in the order of the wire. */
public enum DlpduType {
    BASIC_CONFIGURATION(
            0x02,
            VERSION,
            RESERVED_8,
            FRAME_ID,
            TRANSMIT_MODE,
            UPPER_MODE,
            LOWER_MODE,
            ACCESS_STATUS,
            FRAME_FORMAT,
            NODE_COUNT,
            GROUP_COUNT,
            DOWNLINK_SYMBOLS,
            CYCLE_FRAMES,
            ACCESS_MODE,
            RESERVED_2,
            USES,
            PERIOD_SYMBOLS,
            BANDS,
            MODE,
            FIRST_SYMBOL,
            SYMBOLS,
            RESERVED_8),

    /** A MAC address for each node follows. */
    ADDRESS_ASSIGNMENT(0x03, FIRST_NODE, NODE_COUNT),

    /** A bitmap of the members follows, and a reserved octet. */
    MULTICAST_ASSIGNMENT(0x04, GROUP, NODE_COUNT),

    RT_ALLOCATION(0x05, allocation()),
    NRT_ALLOCATION(0x06, allocation()),
    ACCESS_NOTIFICATION(0x07, DESTINATION, SOURCE, NODE_COUNT, MAC, NODE_STATE, RESERVED_8),
    RESOURCE_APPLICATION(0x08, DESTINATION, SOURCE, CHANNEL, SERVICE_TYPE, OCTETS, PERIOD_US, WANTED_MODE, WANTED_USES),
    RESOURCE_RELEASE(0x09, DESTINATION, SOURCE, CHANNEL, PART, SERVICE_TYPE, RESERVED_8),
    STATUS_QUERY(0x0A, DESTINATION, SOURCE, COMMAND),

    /** Figure 70 lets two fields share octet 10. They follow each other here, and the reserved field gives way. */
    STATUS_RESPONSE(0x0B, DESTINATION, SOURCE, COMMAND, NODE_STATE, CHANNEL_COUNT, WARNINGS, ERROR_CODE, RESERVED_8),

    ANNOUNCEMENT(
            0x0C,
            DESTINATION,
            SOURCE,
            COMMAND,
            NODE_COUNT,
            GROUP_COUNT,
            RESERVED_4,
            TRANSMIT_MODE,
            UPPER_MODE,
            LOWER_MODE,
            CYCLE_FRAMES,
            USES,
            PERIOD_SYMBOLS,
            BANDS,
            MODE,
            FIRST_SYMBOL,
            SYMBOLS),

    /** Figure 72 has six octets for the two delays, so each has 24 bits. */
    CLOCK(
            0x10,
            DESTINATION,
            SOURCE,
            SEQUENCE,
            ACTION,
            AVERAGE_DELAY_NS,
            DELAY_NS,
            FRAME_ID_LOW,
            SECONDS,
            NANOSECONDS,
            STATUS),

    /** The common DLPDU, which has any TYPE from 32 up, the lower the more urgent. Its payload follows. */
    DATA(0x20, DESTINATION, SOURCE),

    /** A manufacturer's or a reserved TYPE, or a fragment of a control DLPDU. */
    OTHER(0x01);

    private static final int MAC_OCTETS = 6;
    private static final int GROUP_TAIL_OCTETS = 34;
    private static final List<DlpduType> BY_CODE = IntStream.rangeClosed(0, DATA.code)
            .mapToObj(code -> Stream.of(values())
                    .filter(type -> type.code == code)
                    .findFirst()
                    .orElse(OTHER))
            .toList();

    private final int code;

    @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
    private final List<Field> fields;

    private final int fixedLength;

    DlpduType(int code, Field... fields) {
        this.code = code;
        this.fields = List.of(fields);
        fixedLength =
                Dlpdu.HEADER_OCTETS + Stream.of(fields).mapToInt(Field::bits).sum() / Byte.SIZE;
    }

    public static DlpduType of(int code) {
        return BY_CODE.get(Math.min(code, DATA.code));
    }

    /** Its TYPE; for data, the lowest. */
    public int code() {
        return code;
    }

    public List<Field> fields() {
        return fields;
    }

    /** The octets of the header and the fields. */
    public int fixedLength() {
        return fixedLength;
    }

    /** How many octets must follow the fields, given the NODE_COUNT where that matters. */
    int tailOctets(int nodeCount) {
        return switch (this) {
            case ADDRESS_ASSIGNMENT -> MAC_OCTETS * nodeCount;
            case MULTICAST_ASSIGNMENT -> GROUP_TAIL_OCTETS;
            default -> 0;
        };
    }

    int bitOffsetOf(Field wanted) {
        int offset = Dlpdu.HEADER_OCTETS * Byte.SIZE;
        for (int n = 0; n < fields.size(); n++) {
            if (fields.get(n) == wanted) {
                return offset;
            }
            offset += fields.get(n).bits();
        }
        throw new IllegalArgumentException(this + " has no " + wanted);
    }

    private static Field[] allocation() {
        return new Field[] {
            CHANNEL,
            PART,
            DESTINATION,
            SERVICE_TYPE,
            TRANSMITS,
            USES,
            BLOCK_FLAGS,
            PERIOD_SYMBOLS,
            REVISION,
            BANDS,
            MODE,
            FIRST_SYMBOL,
            SYMBOLS,
            BANDS_2,
            MODE_2,
            FIRST_SYMBOL_2,
            SYMBOLS_2,
            PARTS
        };
    }
}
