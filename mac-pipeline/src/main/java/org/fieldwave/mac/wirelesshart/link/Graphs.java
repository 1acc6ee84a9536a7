package org.fieldwave.mac.wirelesshart.link;

import java.util.List;
import org.agrona.collections.IntArrayList;
import org.fieldwave.mac.slot.Link;

/** For each graph, the neighbours to which its packets may go. A graph id below 256 stands for that superframe's links. */
public final class Graphs {

    private static final int FIRST_TRUE_GRAPH = 256;

    /** Each is a graph id in the high half and a nickname in the low. */
    private final IntArrayList edges = new IntArrayList();

    private final int capacity;

    Graphs(int capacity) {
        this.capacity = capacity;
    }

    /** Returns false if there is no room. */
    public boolean add(int graphId, int neighbour) {
        int edge = graphId << 16 | neighbour;
        return edges.containsInt(edge) || (room() > 0 && edges.add(edge));
    }

    public boolean remove(int graphId, int neighbour) {
        return edges.removeInt(graphId << 16 | neighbour);
    }

    public int room() {
        return capacity - edges.size();
    }

    public List<Integer> ids() {
        return edges.stream().map(edge -> edge >>> 16).distinct().toList();
    }

    public List<Integer> neighbours(int graphId) {
        return edges.stream()
                .filter(edge -> edge >>> 16 == graphId)
                .map(edge -> edge & 0xFFFF)
                .toList();
    }

    /** Whether the link leads along the graph. */
    public boolean leadsAlong(int graphId, Link link) {
        return graphId < FIRST_TRUE_GRAPH
                ? link.superframeId() == graphId
                : edges.containsInt(graphId << 16 | link.neighbor());
    }

    void clear() {
        edges.clear();
    }
}
