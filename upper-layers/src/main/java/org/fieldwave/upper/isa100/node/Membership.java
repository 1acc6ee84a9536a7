package org.fieldwave.upper.isa100.node;

import java.util.function.Predicate;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.isa100.link.LinkTables;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Result;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.fieldwave.upper.isa100.session.Session;

/** A node from its admission until it leaves: its session with the manager, and the objects that the manager reaches by it. */
final class Membership {

    final Reporter reporter;

    private final DataLink link;
    private final JoinProxy proxy;
    private final Predicate<Row> otherRows;
    private boolean advertises;

    /** {@code otherRows} takes the rows that are not the link layer's, and tells whether it did. */
    Membership(
            NodeContext context,
            DataLink link,
            long eui64,
            Admission admission,
            Endpoint endpoint,
            Predicate<Row> otherRows,
            Runnable onCutOff) {
        this.link = link;
        this.otherRows = otherRows;
        Session manager = admission.openToManager(endpoint, this::serve);
        reporter = new Reporter(context, link, manager, onCutOff);
        proxy = new JoinProxy(link, eui64, manager, context.counters());
    }

    void onJoinPacket(long neighbor, byte[] packet) {
        if (advertises && !Address.isShort(neighbor)) {
            proxy.onPacket(neighbor, packet);
        }
    }

    void end() {
        reporter.stop();
    }

    private Apdu serve(Item item, Apdu request) {
        return switch (request.body()) {
            case Apdu.Read _
            when item == Item.CANDIDATES -> request.answer(Result.SUCCESS, Apdu.encode(reporter.candidates()));
            case Apdu.Write _ when item == Item.CANDIDATES -> request.answer(resultOf(flush(request)));
            case Apdu.Write write
            when write.value().length() == 0 ->
                request.answer(resultOf(delete(item, write.indexes().getFirst())));
            case Apdu.Write write ->
                request.answer(resultOf(request.value(item.valueType())
                        .filter(value -> value instanceof Row row
                                && row.index() == write.indexes().getFirst()
                                && put(row))
                        .isPresent()));
            default -> request.refusal();
        };
    }

    private static Result resultOf(boolean done) {
        return done ? Result.SUCCESS : Result.INVALID_VALUE;
    }

    private boolean flush(Apdu request) {
        boolean empty = request.value(Values.CandidateList.class)
                .filter(list -> list.candidates().isEmpty())
                .isPresent();
        if (empty) {
            reporter.flush();
        }
        return empty;
    }

    private boolean put(Row row) {
        LinkTables tables = link.tables();
        return switch (row) {
            case SuperframeRow superframe -> tables.put(superframe);
            case NeighborRow neighbor -> tables.put(neighbor);
            case LinkRow linkRow -> tables.put(linkRow);
            case GraphRow graph -> tables.put(graph);
            case JoinInfo join -> {
                advertises = tables.put(join);
                yield advertises;
            }
            default -> otherRows.test(row);
        };
    }

    /** A session, a contract and the duty to advertise last as long as the membership. */
    private boolean delete(Item table, int index) {
        switch (table) {
            case SUPERFRAME -> link.tables().removeSuperframe(index);
            case NEIGHBOR -> link.tables().removeNeighbor(index);
            case LINK -> link.tables().removeLink(index);
            case GRAPH -> link.tables().removeGraph(index);
            default -> {
                return false;
            }
        }
        return true;
    }
}
