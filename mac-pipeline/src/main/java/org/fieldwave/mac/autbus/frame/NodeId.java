package org.fieldwave.mac.autbus.frame;

/** Addresses of the data link layer (table 44). Groups are counted down from the top of the terminal nodes' range. */
public final class NodeId {
    public static final int MANAGER = 0;
    public static final int LAST = 253;
    public static final int UNASSIGNED = 254;
    public static final int BROADCAST = 255;
    public static final int MAX_GROUPS = 16;
    public static final int LOWEST_GROUP = LAST - MAX_GROUPS + 1;

    private NodeId() {}

    /** The address of the group with this index, from 0. */
    public static int ofGroup(int index) {
        return LAST - index;
    }
}
