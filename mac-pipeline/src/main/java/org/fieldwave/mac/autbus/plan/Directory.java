package org.fieldwave.mac.autbus.plan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/** The node ids with their MAC addresses (table 45) and the multicast groups (table 46), as the bus announces them. */
public final class Directory {
    /** Stands for a node id that is not given out. */
    public static final long NO_MAC = 0;

    private static final int MAC_OCTETS = 6;
    private static final DataType<BitSet> MEMBERS = DataType.bitmap(32);

    private final long[] macs = new long[NodeId.LAST + 1];
    private final BitSet offline = new BitSet();
    private final NavigableMap<Integer, BitSet> groups = new TreeMap<>();

    public static byte[] addressAssignment(int firstNode, List<Long> macs) {
        OctetWriter tail = new OctetWriter();
        macs.forEach(mac -> tail.bigEndian(MAC_OCTETS, mac));
        return DlpduWriter.of(DlpduType.ADDRESS_ASSIGNMENT, tail.toByteArray())
                .set(Field.FIRST_NODE, firstNode)
                .set(Field.NODE_COUNT, macs.size())
                .build();
    }

    /** With the group {@link NodeId#UNASSIGNED}, a terminal node's application or the management node's refusal. */
    public static byte[] multicastAssignment(int group, BitSet members) {
        OctetWriter tail = new OctetWriter();
        MEMBERS.write(tail, members);
        return DlpduWriter.of(DlpduType.MULTICAST_ASSIGNMENT, tail.u8(0).toByteArray())
                .set(Field.GROUP, group)
                .set(Field.NODE_COUNT, members.cardinality())
                .build();
    }

    public static List<Long> macsIn(Dlpdu assignment) {
        OctetReader tail = assignment.tail();
        return Stream.generate(() -> tail.bigEndian(MAC_OCTETS))
                .limit(assignment.get(Field.NODE_COUNT))
                .toList();
    }

    public static BitSet membersIn(Dlpdu assignment) {
        return MEMBERS.read(assignment.tail()).get(0, NodeId.LAST + 1);
    }

    public OptionalInt nodeWith(long mac) {
        return IntStream.range(0, macs.length).filter(node -> macs[node] == mac).findFirst();
    }

    /** {@link #NO_MAC} where none is known. */
    public long macOf(int node) {
        return node < macs.length ? macs[node] : NO_MAC;
    }

    public int nodeCount() {
        return (int) Arrays.stream(macs).filter(mac -> mac != NO_MAC).count();
    }

    /** Whether the management node has said that the node left, and not yet that it is back. */
    public boolean isOffline(int node) {
        return offline.get(node);
    }

    public Set<Integer> groups() {
        return Collections.unmodifiableSet(groups.keySet());
    }

    /** The nodes that an address stands for: a group's members, or else the one node. */
    public BitSet nodesAt(int address) {
        BitSet nodes = new BitSet();
        BitSet members = groups.get(address);
        if (members == null) {
            nodes.set(address);
        } else {
            nodes.or(members);
        }
        return nodes;
    }

    /** Whether what is sent to the address is meant for the node. */
    public boolean reaches(int address, int node) {
        if (address == node || address == NodeId.BROADCAST) {
            return true;
        }
        BitSet members = address >= NodeId.LOWEST_GROUP ? groups.get(address) : null;
        return members != null && members.get(node);
    }

    void learnAddresses(Dlpdu assignment) {
        int first = assignment.get(Field.FIRST_NODE);
        List<Long> listed = macsIn(assignment);
        for (int n = 0; n < listed.size() && first + n < macs.length; n++) {
            macs[first + n] = listed.get(n);
        }
    }

    /** Returns whether anything changed. */
    boolean learnGroup(Dlpdu assignment) {
        int group = assignment.get(Field.GROUP);
        BitSet members = membersIn(assignment);
        return group >= NodeId.LOWEST_GROUP && group <= NodeId.LAST && !members.equals(groups.put(group, members));
    }

    public void learnState(int node, boolean isOffline) {
        offline.set(node, isOffline);
    }
}
