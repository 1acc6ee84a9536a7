package org.fieldwave.upper.wiapa.packet;

/** The kinds of object that a device has. The range that an object's id lies in tells its kind. */
public enum ObjectKind {
    /** The management information base: one object for the attributes of all layers. */
    DEVICE(0),
    ANALOG_INPUT(1),
    ANALOG_OUTPUT(64),
    AGGREGATION(128);

    private final int firstId;

    ObjectKind(int firstId) {
        this.firstId = firstId;
    }

    /** The id of the object with this number among its kind, from 1. */
    public int id(int number) {
        return firstId + number - 1;
    }

    public static ObjectKind of(int id) {
        return id >= AGGREGATION.firstId
                ? AGGREGATION
                : id >= ANALOG_OUTPUT.firstId ? ANALOG_OUTPUT : id >= ANALOG_INPUT.firstId ? ANALOG_INPUT : DEVICE;
    }
}
