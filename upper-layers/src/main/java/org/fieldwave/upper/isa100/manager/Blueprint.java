package org.fieldwave.upper.isa100.manager;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.isa100.table.SlotRange;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.scheduling.Cell;

/**
 * The rows that each member should hold now. A row that relies on another node's waits until that node has confirmed its
 * own, and an old path is kept until its successor works, so changes may reach the nodes in any order.
 */
final class Blueprint {
    private static final int PUBLISHING_CONTRACT = 2;
    private static final int BACKOFF_EXPONENT = 6;

    private final SubnetPlan subnet;
    private final Mesh mesh;
    private final Map<Integer, SortedMap<Member.Place, Row>> rows = new HashMap<>();

    private final Set<Integer> unheard = new HashSet<>();

    Blueprint(SubnetPlan subnet, Mesh mesh, List<Cell> cells) {
        this.subnet = subnet;
        this.mesh = mesh;
        DownlinkRoutes routes = new DownlinkRoutes(mesh);
        for (Member member : mesh.members()) {
            addBasics(member);
            addParents(member);
            addProcess(member);
            if (member.wantsDownlinkGraph && member.scheduled) {
                routes.graphTo(member).forEach(this::add);
            }
        }
        cells.forEach(this::addCell);
    }

    SortedMap<Member.Place, Row> rowsOf(int address) {
        return rows.computeIfAbsent(address, _ -> new TreeMap<>());
    }

    /** Whether a new member should wait for its first rows until a parent listens, so that its answer has a link. */
    boolean isEarlyFor(Member member) {
        return unheard.contains(member.address()) && !member.holds(subnet.dedicated());
    }

    private void add(int address, Row row) {
        rowsOf(address).put(Member.Place.of(row), row);
    }

    private void addBasics(Member member) {
        int address = member.address();
        add(address, subnet.common());
        add(address, subnet.dedicated());
        add(address, new LinkRow(0, subnet.commonSlots(), SuperframeRow.COMMON, 0, LinkKind.COMMON, Address.NONE));
        if (!member.routes || !member.scheduled) {
            return;
        }
        member.fixedSlots.ifPresent(fixed -> {
            add(address, fixedLink(fixed.transmit(), LinkKind.TRANSMIT_OUTWARD, Address.NONE));
            add(address, fixedLink(fixed.receive(), LinkKind.RECEIVE, Address.NONE));
        });
        SlotRange common = new SlotRange(0, subnet.commonSlots() - 1, 1);

        add(
                address,
                new JoinInfo(
                        BACKOFF_EXPONENT,
                        subnet.joinTimeoutExponent(),
                        member.fixedSlots
                                .map(fixed -> SlotRange.of(fixed.receive()))
                                .orElse(common),
                        member.fixedSlots
                                .map(fixed -> SlotRange.of(fixed.transmit()))
                                .orElse(common)));
    }

    private static LinkRow fixedLink(int slot, LinkKind kind, int neighbor) {
        return new LinkRow(slot, 1, SuperframeRow.COMMON, 0, kind, neighbor);
    }

    private void addParents(Member member) {
        int address = member.address();
        for (Member parent : mesh.presentAndPlannedParents(member)) {
            add(address, parent.asNeighbor(true));
            NeighborRow child = member.asNeighbor(false);
            rowsOf(parent.address()).putIfAbsent(Member.Place.of(child), child);
            parent.fixedSlots.ifPresent(fixed -> {
                add(address, fixedLink(fixed.transmit(), LinkKind.RECEIVE, parent.address()));
                add(address, fixedLink(fixed.receive(), LinkKind.TRANSMIT_SHARED, parent.address()));
            });
        }
        List<Integer> ready = mesh.parents(member).stream()
                .filter(parent -> mesh.get(parent).holds(Item.NEIGHBOR, address))
                .toList();
        List<Integer> ranked = ready.isEmpty() ? member.heldNeighbors(GraphRow.UPLINK) : ready;
        if (!ranked.isEmpty()) {
            add(address, GraphRow.of(GraphRow.UPLINK, ranked));
        }
    }

    private void addProcess(Member member) {
        member.gatewaySession.ifPresent(row -> add(member.address(), row));
        if (member.scheduled && member.knownToGateway && member.publishPeriodNs > 0) {
            add(
                    member.address(),
                    new Values.ContractRow(
                            PUBLISHING_CONTRACT, Party.GATEWAY.address(), member.publishPeriodNs / Tai.MILLISECOND_NS));
        }
    }

    private void addCell(Cell cell) {
        if (cell.receiver() == Cell.ANYONE) {
            add(cell.sender(), link(cell, LinkKind.ADVERTISE, Address.NONE));
            return;
        }
        LinkRow listening = link(cell, LinkKind.RECEIVE, cell.sender());
        add(cell.receiver(), listening);
        if (mesh.get(cell.receiver()).holds(listening)) {
            add(cell.sender(), link(cell, LinkKind.TRANSMIT, cell.receiver()));
        } else if (mesh.parents(mesh.get(cell.sender())).indexOf(cell.receiver()) == 0) {
            unheard.add(cell.sender());
        }
    }

    private static LinkRow link(Cell cell, LinkKind kind, int neighbor) {
        return new LinkRow(cell.slot(), 1, SuperframeRow.DEDICATED, cell.channelOffset(), kind, neighbor);
    }
}
