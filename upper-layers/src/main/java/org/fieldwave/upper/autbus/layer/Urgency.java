package org.fieldwave.upper.autbus.layer;

/** The three kinds of data (9.1.3), with the TYPE that each has on the data link layer. */
public enum Urgency {
    /** A node's further cyclic channels take the TYPEs after this. */
    CYCLIC(0x40),

    ACYCLIC(0x60),

    /** Requests of the time, resource, addressing and management services. */
    MANAGEMENT(0x7F),

    NON_REAL_TIME(0xA0);

    private final int serviceType;

    Urgency(int serviceType) {
        this.serviceType = serviceType;
    }

    public int serviceType() {
        return serviceType;
    }
}
