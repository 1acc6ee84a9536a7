package org.fieldwave.mac.wirelesshart.link;

/** The codes of {@code Link.type()}. */
public final class LinkType {
    public static final int NORMAL = 0;

    /** All nodes listen, and now and then one announces itself. */
    public static final int DISCOVERY = 1;

    public static final int BROADCAST = 2;

    /** Between a router and the devices that join through it. */
    public static final int JOIN = 3;

    private LinkType() {}
}
