package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_GRAPH_EDGE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_GRAPH_EDGE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_BACKOFF_EXPONENT;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_CCA_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_GRAPHS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_JOIN_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NEIGHBOUR_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NICKNAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_RECEIVE_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_BACKOFF_EXPONENT;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_CCA_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_JOIN_PRIORITY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NEIGHBOUR_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_KEY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NICKNAME;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_RECEIVE_PRIORITY;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fieldwave.mac.slot.Backoff;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.Neighbour;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.jspecify.annotations.Nullable;

/** The commands for a link layer's identity, neighbours and tuning. Devices and access points answer them alike. */
final class LinkCommands {
    private final LinkLayer link;
    private @Nullable ChannelMap pendingChannels;

    LinkCommands(LinkLayer link) {
        this.link = link;
    }

    void addTo(CommandTable table) {
        addIdentity(table);

        addNeighbours(table);
        addTuning(table);
    }

    private void addIdentity(CommandTable table) {
        table.writeNumber(WRITE_NICKNAME, MANAGER, Field.NICKNAME, 1, Address.MANAGER - 1, link.keys()::setNickname);
        table.read(
                READ_NICKNAME,
                values -> values.set(
                        Field.NICKNAME,
                        link.keys().isAdmitted() ? (int) link.keys().address() : 0));
        table.write(
                WRITE_NETWORK_KEY,
                MANAGER,
                values -> link.keys()
                        .setNetworkKey(
                                values.get(Field.KEY),
                                values.find(Field.EXECUTION_ASN).orElse(0L)));
        table.attempt(WRITE_CHANNEL_MAP, MANAGER, this::writeChannelMap);
        table.read(
                READ_CHANNEL_MAP,
                values -> values.set(Field.CHANNEL_MAP_BITS, ChannelMap.BIT_COUNT)
                        .set(Field.CHANNEL_MAP, link.channels().bits())
                        .set(
                                Field.PENDING_CHANNEL_MAP,
                                Objects.requireNonNullElse(pendingChannels, link.channels())
                                        .bits()));
    }

    private void addNeighbours(CommandTable table) {
        table.attempt(ADD_GRAPH_EDGE, MANAGER, values -> {
            boolean added = link.graphs().add(values.get(Field.GRAPH), values.get(Field.NEIGHBOUR));
            values.set(Field.ENTRIES_LEFT, Math.min(0xFF, link.graphs().room()));
            return added ? ResponseCode.SUCCESS : CommandTable.TABLE_FULL;
        });
        table.attempt(DELETE_GRAPH_EDGE, MANAGER, values -> {
            boolean found = link.graphs().remove(values.get(Field.GRAPH), values.get(Field.NEIGHBOUR));
            values.set(Field.ENTRIES_LEFT, Math.min(0xFF, link.graphs().room()));
            return CommandTable.found(found);
        });
        table.attempt(READ_GRAPHS, ANY_PEER, this::readGraph);
        table.write(
                WRITE_NEIGHBOUR_FLAGS,
                MANAGER,
                values -> link.setTimeSource(
                        values.get(Field.NEIGHBOUR),
                        (values.get(Field.NEIGHBOUR_FLAGS) & Codes.NEIGHBOUR_TIME_SOURCE) != 0));
        table.attempt(READ_NEIGHBOUR_FLAGS, ANY_PEER, values -> {
            Optional<Neighbour> found = Optional.ofNullable(link.neighbours().find(values.get(Field.NEIGHBOUR)));
            found.ifPresent(neighbour -> values.setAll(Reports.describe(neighbour)));
            return CommandTable.found(found.isPresent());
        });
    }

    private void addTuning(CommandTable table) {
        table.write(
                WRITE_CCA_MODE,
                MANAGER,
                values -> link.settings().assessChannel = values.get(Field.CCA_MODE) != Codes.CcaMode.OFF);
        table.read(
                READ_CCA_MODE,
                values -> values.set(
                        Field.CCA_MODE, link.settings().assessChannel ? Codes.CcaMode.ENERGY : Codes.CcaMode.OFF));
        table.writeNumber(WRITE_JOIN_PRIORITY, MANAGER, Field.JOIN_PRIORITY, 0, 15, link::setJoinPriority);
        table.read(READ_JOIN_PRIORITY, values -> values.set(Field.JOIN_PRIORITY, link.joinPriority()));
        table.writeNumber(
                WRITE_RECEIVE_PRIORITY,
                MANAGER,
                Field.RECEIVE_PRIORITY,
                0,
                3,
                code -> link.settings().leastPriority = Priority.of(code));
        table.read(
                READ_RECEIVE_PRIORITY,
                values -> values.set(
                        Field.RECEIVE_PRIORITY, link.settings().leastPriority.code()));
        Backoff backoff = link.engine().backoff();
        table.writeNumber(WRITE_BACKOFF_EXPONENT, MANAGER, Field.BACKOFF_EXPONENT, 4, 7, backoff::setMaxExponent);
        table.read(READ_BACKOFF_EXPONENT, values -> values.set(Field.BACKOFF_EXPONENT, backoff.maxExponent()));
    }

    /** A network cannot change its channels while it runs: the map then waits for the next start. */
    private int writeChannelMap(Values values) {
        ChannelMap map = new ChannelMap(values.get(Field.CHANNEL_MAP));
        if (map.isValid()) {
            pendingChannels = map;
            if (link.engine().schedule().superframes().isEmpty()) {
                link.configure(link.networkId(), map);
            }
        }
        return CommandTable.found(map.isValid());
    }

    private int readGraph(Values values) {
        List<Integer> ids = link.graphs().ids();
        int index = values.get(Field.INDEX);
        if (index < ids.size()) {
            values.set(Field.TOTAL, ids.size())
                    .set(Field.GRAPH, ids.get(index))
                    .entries(
                            Field.NEIGHBOUR,
                            link.graphs().neighbours(ids.get(index)).stream()
                                    .limit(40)
                                    .toList());
        }
        return CommandTable.found(index < ids.size());
    }
}
