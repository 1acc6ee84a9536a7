package org.fieldwave.upper.wiapa.packet;

import static org.fieldwave.upper.wiapa.packet.ObjectKind.AGGREGATION;
import static org.fieldwave.upper.wiapa.packet.ObjectKind.ANALOG_INPUT;
import static org.fieldwave.upper.wiapa.packet.ObjectKind.ANALOG_OUTPUT;
import static org.fieldwave.upper.wiapa.packet.ObjectKind.DEVICE;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The attributes of objects: their indexes, and how their values are written. */
public enum Attribute {
    // The network layer's (tables 80 and 81).
    ROUTER_CAPABLE(0, Format.U8, DEVICE),
    NETWORK_ADDRESS(1, Format.U16, DEVICE),
    MAX_NSDU_SIZE(2, Format.U16, DEVICE),
    ACK_TIMEOUT_MS(3, Format.U32, DEVICE),
    ADDRESS_ASSIGNED(4, Format.U8, DEVICE),
    PACKETS_FROM_DLL(5, Format.U32, DEVICE),
    PACKETS_FROM_DLL_REJECTED(6, Format.U32, DEVICE),
    PACKETS_FROM_DLL_ACCEPTED(7, Format.U32, DEVICE),
    PACKETS_FROM_AL(8, Format.U32, DEVICE),
    PACKETS_FROM_AL_DROPPED(9, Format.U32, DEVICE),
    PACKETS_OUT_TO_DLL(10, Format.U32, DEVICE),
    ROUTE_TABLE(11, Format.ROUTES, DEVICE),
    // The link layer's (tables 48 and 49).
    STATISTICS_DURATION_S(17, Format.U16, DEVICE),
    SUPERFRAME_TABLE(18, Format.SUPERFRAMES, DEVICE),
    LINK_TABLE(19, Format.LINKS, DEVICE),
    NEIGHBOR_TABLE(20, Format.NEIGHBORS, DEVICE),
    // The device's (table 3), which has no indexes. These count its rows from 32, and add the firmware's state.
    LONG_ADDRESS(32, Format.EUI64, DEVICE),
    SHORT_ADDRESS(33, Format.U16, DEVICE),
    MANUFACTURER(34, Format.TEXT, DEVICE),
    SERIAL_NUMBER(35, Format.EUI64, DEVICE),
    POWER_SUPPLY_STATUS(36, Format.U8, DEVICE),
    DEVICE_STATE(37, Format.U8, DEVICE),
    JOIN_STATUS(38, Format.U8, DEVICE),
    RESTART_COUNT(39, Format.U16, DEVICE),
    UPTIME_S(40, Format.U32, DEVICE),
    CLOCK_MASTER(44, Format.U8, DEVICE),
    CLOCK_UPDATE_S(45, Format.U32, DEVICE),
    FIRMWARE_VERSION(46, Format.U32, DEVICE),
    VCR_TABLE(47, Format.VCRS, DEVICE),
    FIRMWARE_STATE(48, Format.U8, DEVICE),
    // Analog objects (tables 83 and 84).
    PROCESS_VALUE(0, Format.FLOAT, ANALOG_INPUT),
    OUT_VALUE(1, Format.FLOAT, ANALOG_INPUT),
    ASN(2, Format.U48, ANALOG_INPUT),
    OUTPUT_VALUE(0, Format.FLOAT, ANALOG_OUTPUT),
    READ_BACK_VALUE(1, Format.FLOAT, ANALOG_OUTPUT),
    INPUT_VALUE(2, Format.FLOAT, ANALOG_OUTPUT),
    SCALE(3, Format.SCALE, ANALOG_INPUT, ANALOG_OUTPUT),
    ACTION(4, Format.U8, ANALOG_INPUT, ANALOG_OUTPUT),
    PERIOD_MS(5, Format.U32, ANALOG_INPUT, ANALOG_OUTPUT),
    HIGH_LIMIT(6, Format.FLOAT, ANALOG_INPUT, ANALOG_OUTPUT),
    LOW_LIMIT(7, Format.FLOAT, ANALOG_INPUT, ANALOG_OUTPUT),
    // Aggregation objects (table 2).
    MAX_PDU_SIZE(0, Format.U16, AGGREGATION),
    AGGREGATION_PERIOD_S(1, Format.U8, AGGREGATION);

    private final int index;
    private final Format format;
    private final ObjectKind kind;
    private final ObjectKind otherKind;

    Attribute(int index, Format format, ObjectKind kind) {
        this(index, format, kind, kind);
    }

    Attribute(int index, Format format, ObjectKind kind, ObjectKind otherKind) {
        this.index = index;
        this.format = format;
        this.kind = kind;
        this.otherKind = otherKind;
    }

    public static List<Attribute> of(ObjectKind kind) {
        return Arrays.stream(values())
                .filter(each -> each.kind == kind || each.otherKind == kind)
                .toList();
    }

    public static Optional<Attribute> of(int object, int index) {
        return of(ObjectKind.of(object)).stream()
                .filter(each -> each.index == index)
                .findFirst();
    }

    public int index() {
        return index;
    }

    public Format format() {
        return format;
    }
}
