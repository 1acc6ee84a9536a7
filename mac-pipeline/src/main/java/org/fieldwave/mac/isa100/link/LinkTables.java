package org.fieldwave.mac.isa100.link;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.SlotRange;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Schedule;
import org.jspecify.annotations.Nullable;

/** A node's superframes, links, neighbours and graphs. Each {@code put} tells whether the row was taken. */
public final class LinkTables {
    private static final int MOST_ROWS = 4096;

    private final Schedule schedule;
    private final Int2ObjectHashMap<SuperframeRow> superframes = new Int2ObjectHashMap<>();
    private final Map<Integer, LinkRow> links = new HashMap<>();
    private final Int2ObjectHashMap<Neighbor> neighbors = new Int2ObjectHashMap<>();
    private final Int2ObjectHashMap<int[]> graphs = new Int2ObjectHashMap<>();
    private @Nullable JoinInfo joinInfo;
    private int commonSlots = 1;

    LinkTables(Schedule schedule) {
        this.schedule = schedule;
    }

    public boolean put(SuperframeRow row) {
        if (!row.isValid()) {
            return false;
        }
        superframes.put(row.id(), row);
        schedule.put(row.toSuperframe());
        return true;
    }

    /** Its links go with it. */
    public void removeSuperframe(int id) {
        superframes.remove(id);
        schedule.removeSuperframe(id);
        links.values().removeIf(link -> link.superframe() == id);
        markLinkedNeighbors();
    }

    public boolean put(LinkRow row) {
        SuperframeRow superframe = superframes.get(row.superframe());
        SlotRange slots = new SlotRange(row.slot(), row.slot() + row.slots() - 1, 1);
        if (superframe == null || !slots.fits(superframe) || links.size() >= MOST_ROWS) {
            return false;
        }
        removeLink(row.slot());
        links.put(row.slot(), row);
        commonSlots = row.kind() == LinkKind.COMMON ? row.slots() : commonSlots;
        addLinks(row.superframe(), slots, row.channelOffset(), row.kind(), row.neighbor());
        return true;
    }

    public void removeLink(int firstSlot) {
        LinkRow row = links.remove(firstSlot);
        if (row != null) {
            schedule.removeLinks(link -> link.superframeId() == row.superframe()
                    && link.slot() >= firstSlot
                    && link.slot() < firstSlot + row.slots());
            markLinkedNeighbors();
        }
    }

    void addLinks(int superframe, SlotRange slots, int channelOffset, LinkKind kind, int neighbor) {
        for (int slot = slots.first(); slot <= slots.last(); slot += slots.step()) {
            schedule.add(kind.toLink(superframe, slot, channelOffset, neighbor));
        }
        markLinkedNeighbors();
    }

    public boolean put(NeighborRow row) {
        if (row.address() == Address.NONE || neighbors.size() >= MOST_ROWS) {
            return false;
        }
        Neighbor neighbor = neighbors.computeIfAbsent(row.address(), Neighbor::new);
        neighbor.eui64 = row.eui64();
        neighbor.clockSource = row.clockSource();
        markLinkedNeighbors();
        return true;
    }

    public void removeNeighbor(int address) {
        neighbors.remove(address);
    }

    public boolean put(GraphRow row) {
        if (row.first() == Address.NONE || row.id() > RouteHeader.MOST_GRAPH_ID) {
            return false;
        }
        graphs.put(
                row.id(), row.neighbors().stream().mapToInt(Integer::intValue).toArray());
        return true;
    }

    public void removeGraph(int id) {
        graphs.remove(id);
    }

    /** Starts advertising. */
    public boolean put(JoinInfo row) {
        SuperframeRow advertised = superframes.get(SuperframeRow.COMMON);
        if (advertised == null || !row.fits(advertised)) {
            return false;
        }
        joinInfo = row;
        return true;
    }

    /** The length of the advertised superframe: about what a packet waits on each hop. */
    public long cycleNs() {
        SuperframeRow row = superframes.get(
                superframes.containsKey(SuperframeRow.COMMON) ? SuperframeRow.COMMON : SuperframeRow.JOIN);
        return row == null ? Tai.SECOND_NS : row.cycleNs();
    }

    /** How many slots a cycle has in which anyone may send; at least 1. */
    int commonSlots() {
        return commonSlots;
    }

    @Nullable
    SuperframeRow superframe(int id) {
        return superframes.get(id);
    }

    @Nullable
    Neighbor neighbor(long address) {
        return Address.isShort(address) ? neighbors.get((int) address) : null;
    }

    /** Whether some neighbour of the uplink graph still gives the time. */
    boolean hasTimeSource() {
        int[] parents = graphs.get(GraphRow.UPLINK);
        for (int n = 0; parents != null && n < parents.length; n++) {
            Neighbor parent = neighbors.get(parents[n]);
            if (parent != null && parent.givesTime()) {
                return true;
            }
        }
        return false;
    }

    /** The neighbours, best first. */
    int @Nullable [] graph(int id) {
        return graphs.get(id);
    }

    @Nullable
    JoinInfo joinInfo() {
        return joinInfo;
    }

    /** The engine clears its schedule itself. */
    void clear() {
        superframes.clear();
        links.clear();
        neighbors.clear();
        graphs.clear();
        joinInfo = null;
    }

    private void markLinkedNeighbors() {
        List<Link> all = schedule.links();
        for (Neighbor neighbor : neighbors.values()) {
            neighbor.linked = all.stream()
                    .anyMatch(link -> LinkKind.of(link) == LinkKind.TRANSMIT_OUTWARD
                            ? !neighbor.clockSource
                            : link.transmits() && link.neighbor() == neighbor.address);
        }
    }
}
