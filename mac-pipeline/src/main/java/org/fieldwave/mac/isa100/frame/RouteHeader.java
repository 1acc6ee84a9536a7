package org.fieldwave.mac.isa100.frame;

import org.agrona.MutableDirectBuffer;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.Octets;

/**
 * The routing and address subheaders (DROUT, DADDR). A route is a list of addresses and graphs in any mix; the
 * destination is not part of it. Reusable and free of allocation.
 *
 * <pre>
 * compressed, priority, limit | [limit] | graph, or count and entries | flags | source | destination
 * </pre>
 */
public final class RouteHeader {
    public static final int MOST_ENTRIES = 24;
    public static final int MOST_GRAPH_ID = 0xFFF;

    private static final int GRAPH_ENTRY = 0xA000;
    private static final int COMPRESSED = 0x80;
    private static final int LIMIT_FOLLOWS = 7;
    private static final int GRAPH_HOPS = 16;
    private static final int DISCARD_ELIGIBLE = 0x80;
    private static final int LAST_HOP = 0x40;
    private static final int MOST_PAYLOAD_OCTETS = 96;

    /** What the longest headers, MIC and FCS leave of a frame, before the route's entries. */
    private static final int FREE_OCTETS = 100;

    private final int[] entries = new int[MOST_ENTRIES];
    private int count;
    private int priority;
    private int forwardingLimit;
    private int flags;
    private int source;
    private int destination;

    /** The route entry that stands for a graph. */
    public static int graphEntry(int graphId) {
        return GRAPH_ENTRY | graphId;
    }

    public static boolean isGraph(int entry) {
        return (entry & ~MOST_GRAPH_ID) == GRAPH_ENTRY;
    }

    public static int graphId(int entry) {
        return entry & MOST_GRAPH_ID;
    }

    /** The longest payload that a route of this many entries can carry. */
    public static int room(int entries) {
        return Math.min(MOST_PAYLOAD_OCTETS, FREE_OCTETS - 2 * entries);
    }

    /** An address of 0 stands for the one in the MAC header. */
    public RouteHeader set(int source, int destination, int priority, boolean fromBackbone, int... route) {
        this.source = source;
        this.destination = destination;
        this.priority = priority;
        flags = fromBackbone ? LAST_HOP : 0;
        count = route.length;
        forwardingLimit = count;
        for (int n = 0; n < count; n++) {
            entries[n] = route[n];
            forwardingLimit += isGraph(route[n]) ? GRAPH_HOPS : 0;
        }
        return this;
    }

    /** Returns whether it is well-formed. The hop's short addresses stand in for those that were left out. */
    public boolean read(OctetReader in, long hopSource, long hopDestination) {
        int first = in.u8();
        priority = first >> 3 & 0xF;
        forwardingLimit = (first & LIMIT_FOLLOWS) == LIMIT_FOLLOWS ? in.u8() : first & LIMIT_FOLLOWS;
        int next = in.u8();
        if ((first & COMPRESSED) != 0) {
            entries[0] = graphEntry(next);
            count = Math.min(next, 1);
        } else if (next <= MOST_ENTRIES) {
            for (count = 0; count < next; count++) {
                entries[count] = in.u16le();
            }
        } else {
            return false;
        }
        flags = in.u8();
        source = expand(ExtUint.read(in), hopSource);
        destination = expand(ExtUint.read(in), hopDestination);
        return in.ok() && Math.max(source, destination) <= ExtUint.MAX;
    }

    private static int expand(int address, long ofHop) {
        return address == Address.NONE && Address.isShort(ofHop) ? (int) ofHop : address;
    }

    /** Leaves out the addresses that equal the hop's, and returns the offset after the header. */
    public int write(MutableDirectBuffer out, int offset, long hopSource, long hopDestination) {
        boolean compressed = count == 0 || (count == 1 && isGraph(entries[0]) && graphId(entries[0]) <= 0xFF);
        int at = offset;
        out.putByte(at++, (byte)
                ((compressed ? COMPRESSED : 0) | priority << 3 | Math.min(forwardingLimit, LIMIT_FOLLOWS)));
        if (forwardingLimit >= LIMIT_FOLLOWS) {
            out.putByte(at++, (byte) forwardingLimit);
        }
        out.putByte(at++, (byte) (compressed && count == 1 ? graphId(entries[0]) : count));
        for (int n = 0; n < count && !compressed; n++) {
            at = Octets.putLittleEndian(out, at, 2, entries[n]);
        }
        out.putByte(at++, (byte) flags);
        at = ExtUint.write(out, at, source == hopSource ? Address.NONE : source);
        return ExtUint.write(out, at, destination == hopDestination ? Address.NONE : destination);
    }

    public int count() {
        return count;
    }

    public int entry(int place) {
        return entries[place];
    }

    /** Takes the first entry off the route, and returns it. */
    public int removeFirst() {
        int first = entries[0];
        System.arraycopy(entries, 1, entries, 0, --count);
        return first;
    }

    /** 0 to 15; higher goes first. */
    public int priority() {
        return priority;
    }

    /** How many more times the packet may be passed on. */
    public int forwardingLimit() {
        return forwardingLimit;
    }

    /** Counts one forwarding, and tells whether it is allowed. */
    public boolean spendHop() {
        return forwardingLimit-- > 0;
    }

    public boolean discardEligible() {
        return (flags & DISCARD_ELIGIBLE) != 0;
    }

    /** Whether the packet entered the subnet through a backbone router. */
    public boolean lastHop() {
        return (flags & LAST_HOP) != 0;
    }

    /** The two bits of explicit congestion notification. */
    public int congestion() {
        return flags >> 4 & 3;
    }

    /** 0 for a device that has no short address yet. */
    public int source() {
        return source;
    }

    /** 0 for a device that has no short address yet. */
    public int destination() {
        return destination;
    }
}
