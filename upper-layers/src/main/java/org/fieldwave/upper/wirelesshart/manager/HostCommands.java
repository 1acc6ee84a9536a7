package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_LINK;
import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_TO_DEVICE_LIST;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_FROM_DEVICE_LIST;
import static org.fieldwave.upper.wirelesshart.command.CommandType.DISCONNECT;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_ACCESS_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_DEVICE_GRAPHS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_DEVICE_LIST;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_DEVICE_NEIGHBOURS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_DEVICE_STATISTICS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NETWORK_CONSTRAINTS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NETWORK_ID;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NETWORK_TAG;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_SCHEDULING_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_UTC_MAPPING;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_ACCESS_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_CHANNEL_MAP;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_CONSTRAINTS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_ID;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_TAG;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SCHEDULING_FLAGS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SUPERFRAME;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.UtcMapping;

/** The commands of table 9 that a gateway passes on to the manager. */
final class HostCommands {
    private static final int DEVICES_PER_PAGE = 40;
    private static final int NEIGHBOURS_PER_PAGE = 14;

    private final Archive archive;
    private final Mesh mesh;
    private final NetworkState network;
    private final NetworkState.Policy policy;
    private final Planner planner;
    private final Instant startTime;
    private final CommandTable table = new CommandTable();

    HostCommands(Archive archive, Planner planner, Courier courier, long managementNs, Instant startTime) {
        this.archive = archive;
        mesh = archive.mesh();
        network = archive.network();
        policy = network.policy;
        this.planner = planner;
        this.startTime = startTime;
        table.read(CommandType.REQUEST_ADVERTISING, values -> {
            courier.broadcast(CommandType.REQUEST_ADVERTISING.request(values));
            values.set(Field.PERIOD, Duration.ofNanos(managementNs)).set(Field.NEIGHBOURS, (int)
                    Math.min(0xFF, devices().filter(Member::mayRoute).count()));
        });
        addNetwork();
        addAccess();
        addDevices();
    }

    Command answer(Command request) {
        return table.execute(request, ANY_PEER);
    }

    private void addNetwork() {
        write(WRITE_NETWORK_ID, values -> policy.networkId = OptionalInt.of(values.get(Field.NETWORK_ID)));
        table.read(READ_NETWORK_ID, values -> values.set(Field.NETWORK_ID, network.networkId));
        write(WRITE_NETWORK_TAG, values -> policy.tag = values.get(Field.NETWORK_TAG));
        table.read(READ_NETWORK_TAG, values -> values.set(Field.NETWORK_TAG, policy.tag));
        table.read(READ_UTC_MAPPING, values -> values.setAll(UtcMapping.of(startTime)));
        attempt(WRITE_CHANNEL_MAP, values -> {
            Optional<ChannelMap> map =
                    Optional.of(new ChannelMap(values.get(Field.CHANNEL_MAP))).filter(ChannelMap::isValid);
            policy.channels = map.or(() -> policy.channels);
            return CommandTable.found(map.isPresent());
        });
        table.read(
                READ_CHANNEL_MAP,
                values -> values.set(Field.CHANNEL_MAP_BITS, ChannelMap.BIT_COUNT)
                        .set(Field.CHANNEL_MAP, network.channels.bits())
                        .set(
                                Field.PENDING_CHANNEL_MAP,
                                policy.channels.orElse(network.channels).bits()));
        attempt(WRITE_NETWORK_CONSTRAINTS, this::writeConstraints);
        table.read(
                READ_NETWORK_CONSTRAINTS,
                values -> values.set(Field.NETWORK_FLAGS, policy.constraintFlags)
                        .set(Field.REQUESTS_PER_10_S, policy.requestsPer10s));
    }

    private int writeConstraints(Values values) {
        int flags = values.get(Field.NETWORK_FLAGS);
        if ((flags & ~(Codes.NETWORK_LOW_LATENCY | Codes.NETWORK_LINE_POWERED_BACKBONE)) != 0
                || values.get(Field.REQUESTS_PER_10_S) == 0) {
            return ResponseCode.INVALID_SELECTION;
        }
        if (((flags ^ policy.constraintFlags) & Codes.NETWORK_LOW_LATENCY) != 0) {
            planner.rebookSoon();
        }
        policy.constraintFlags = flags;
        policy.requestsPer10s = values.get(Field.REQUESTS_PER_10_S);
        planner.reviewSoon();
        return ResponseCode.SUCCESS;
    }

    private void addAccess() {
        write(WRITE_ACCESS_MODE, values -> policy.accessMode = values.get(Field.ACCESS_MODE));
        table.read(READ_ACCESS_MODE, values -> values.set(Field.ACCESS_MODE, policy.accessMode));
        table.readPages(
                READ_DEVICE_LIST,
                DEVICES_PER_PAGE,
                values -> listed(values.get(Field.DEVICE_LIST)).stream()
                        .map(id -> Values.of(Field.UNIQUE_ID, id))
                        .toList());
        attempt(
                ADD_TO_DEVICE_LIST,
                values -> editList(
                        values,
                        (list, id) -> list.size() < NetworkState.LIST_CAPACITY && (list.add(id) || list.contains(id))));
        attempt(DELETE_FROM_DEVICE_LIST, values -> editList(values, Set::remove));
    }

    private void addDevices() {
        about(
                READ_DEVICE_NEIGHBOURS,
                (member, values) -> CommandTable.page(values, NEIGHBOURS_PER_PAGE, neighbours(member)));
        about(READ_DEVICE_GRAPHS, (member, values) -> {
            boolean uplink = values.get(Field.LONG_INDEX) == 0;
            values.set(Field.LONG_TOTAL, 2)
                    .set(Field.GRAPH, uplink ? Entries.UPLINK_GRAPH : Entries.BROADCAST_GRAPH)
                    .entries(
                            Field.NEIGHBOUR,
                            (uplink ? mesh.graph.parents(member.nickname) : mesh.graph.children(member.nickname))
                                    .stream().limit(100).toList());
        });
        about(READ_DEVICE_STATISTICS, this::statistics);
        about(READ_SCHEDULING_FLAGS, (member, values) -> values.set(Field.SCHEDULING_FLAGS, member.flags));
        about(WRITE_SCHEDULING_FLAGS, (member, values) -> {
            member.flags = values.get(Field.SCHEDULING_FLAGS);
            archive.save(member);
            planner.reviewSoon();
        });
    }

    private Set<Long> listed(Codes.DeviceList list) {
        return switch (list) {
            case WHITELIST -> policy.whitelist;
            case BLACKLIST -> policy.blacklist;
            case ACTIVE -> devices().map(member -> member.uniqueId).collect(Collectors.toCollection(TreeSet::new));
        };
    }

    private int editList(Values values, BiPredicate<Set<Long>, Long> edit) {
        Set<Long> list = listed(values.get(Field.DEVICE_LIST));
        boolean done = values.get(Field.DEVICE_LIST) != Codes.DeviceList.ACTIVE
                && edit.test(list, values.get(Field.UNIQUE_ID));
        values.set(Field.LONG_ENTRIES_LEFT, NetworkState.LIST_CAPACITY - list.size());
        return CommandTable.found(done);
    }

    /** The counts are those of the member's last health report. */
    private List<Values> neighbours(Member member) {
        return mesh.topology.neighbors(member.nickname).entrySet().stream()
                .map(level -> {
                    Values counts = member.neighbourHealth.stream()
                            .filter(each -> each.get(Field.NEIGHBOUR).equals(level.getKey()))
                            .findFirst()
                            .orElseGet(Values::new);
                    return Values.of(Field.NEIGHBOUR, level.getKey())
                            .set(Field.RSL_DBM, level.getValue())
                            .set(Field.TOTAL_SENT, count(counts, Field.SENT))
                            .set(Field.TOTAL_FAILED, count(counts, Field.FAILED))
                            .set(Field.TOTAL_RECEIVED, count(counts, Field.RECEIVED));
                })
                .toList();
    }

    /** The gateway fills in the latencies, and adds the counters that it has missed to the manager's. */
    private void statistics(Member member, Values values) {
        values.setAll(UtcMapping.of(startTime.plusNanos(member.joinedAsn * LinkLayer.SLOT_NS)))
                .set(Field.GRAPHS, mesh.graph.children(member.nickname).isEmpty() ? 1 : 2)
                .set(Field.SUPERFRAMES, entries(member, WRITE_SUPERFRAME))
                .set(Field.LINKS, entries(member, ADD_LINK))
                .set(
                        Field.NEIGHBOURS,
                        Math.min(0xFF, mesh.topology.neighbors(member.nickname).size()))
                .set(Field.JOINS, Math.min(0xFFFF, member.joins))
                .set(Field.TOTAL_GENERATED, count(member.health, Field.GENERATED))
                .set(Field.TOTAL_TERMINATED, count(member.health, Field.TERMINATED))
                .set(Field.TOTAL_LINK_MIC_FAILURES, count(member.health, Field.LINK_MIC_FAILURES))
                .set(Field.TOTAL_NETWORK_MIC_FAILURES, count(member.health, Field.NETWORK_MIC_FAILURES))
                .set(Field.TOTAL_CRC_ERRORS, count(member.health, Field.CRC_ERRORS))
                .set(Field.COUNTERS_MISSED_BY_DEVICE, count(member.health, Field.MISSED_COUNTERS))
                .set(
                        Field.COUNTERS_MISSED_BY_GATEWAY,
                        member.keys == null
                                ? 0
                                : member.keys.withManager.current().missedCounters())
                .set(Field.MEAN_LATENCY, Duration.ZERO)
                .set(Field.LATENCY_DEVIATION, Duration.ZERO);
    }

    private static int entries(Member member, CommandType type) {
        return (int) member.held.stream().filter(entry -> entry.type() == type).count();
    }

    private static long count(Values report, Field<Integer> field) {
        return report.find(field).orElse(0);
    }

    private Stream<Member> devices() {
        return mesh.present().stream().filter(Member::isOperationalDevice);
    }

    private void about(CommandType type, BiConsumer<Member, Values> handler) {
        table.attempt(type, ANY_PEER, values -> {
            Optional<Member> member = mesh.withId(values.get(Field.UNIQUE_ID));
            member.ifPresent(found -> handler.accept(found, values));
            return CommandTable.found(member.isPresent());
        });
    }

    private void write(CommandType type, Consumer<Values> handler) {
        attempt(type, values -> {
            handler.accept(values);
            return ResponseCode.SUCCESS;
        });
    }

    /** Saves what the handler changed, and sends away the devices that may no longer stay. */
    private void attempt(CommandType type, ToIntFunction<Values> handler) {
        table.attempt(type, ANY_PEER, values -> {
            int code = handler.applyAsInt(values);
            archive.saveNetwork();
            devices().filter(device -> !policy.admits(device.uniqueId, true)).forEach(device -> {
                device.errands.add(DISCONNECT.request(Values.of(Field.REASON, 0)));
                mesh.stale.add(device);
            });
            return code;
        });
    }
}
