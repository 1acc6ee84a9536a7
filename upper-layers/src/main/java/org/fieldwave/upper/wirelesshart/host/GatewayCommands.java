package org.fieldwave.upper.wirelesshart.host;

import java.util.List;
import java.util.function.Function;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.service.CommandTable;
import org.fieldwave.upper.wirelesshart.service.HartDevice;

/** The commands of table 9 that concern the network's devices, and those that the network manager answers. */
final class GatewayCommands {
    static final int UNKNOWN_DEVICE = 65;

    private static final List<CommandType> MANAGER_READS = List.of(
            CommandType.READ_NETWORK_ID,
            CommandType.READ_NETWORK_TAG,
            CommandType.READ_UTC_MAPPING,
            CommandType.READ_DEVICE_LIST,
            CommandType.READ_CHANNEL_MAP,
            CommandType.READ_ACCESS_MODE,
            CommandType.READ_DEVICE_NEIGHBOURS,
            CommandType.READ_DEVICE_GRAPHS,
            CommandType.READ_SCHEDULING_FLAGS,
            CommandType.READ_NETWORK_CONSTRAINTS);
    private static final List<CommandType> MANAGER_WRITES = List.of(
            CommandType.WRITE_NETWORK_ID,
            CommandType.WRITE_NETWORK_TAG,
            CommandType.ADD_TO_DEVICE_LIST,
            CommandType.DELETE_FROM_DEVICE_LIST,
            CommandType.WRITE_CHANNEL_MAP,
            CommandType.WRITE_ACCESS_MODE,
            CommandType.WRITE_SCHEDULING_FLAGS,
            CommandType.WRITE_NETWORK_CONSTRAINTS);

    private GatewayCommands() {}

    static void serve(HartDevice gateway, GatewayNetwork network, Roster roster, DeviceAccess access) {
        CommandTable table = gateway.commands();
        MANAGER_READS.forEach(type -> table.query(type, (request, _) -> network.askManager(request)));
        MANAGER_WRITES.forEach(type -> table.on(type, (request, _) -> {
            Command response = network.askManager(request);
            if (response.succeeded()) {
                gateway.nameplate().noteChange();
            }
            return response;
        }));
        table.on(CommandType.REQUEST_ADVERTISING, (request, _) -> network.askManager(request));
        table.query(
                CommandType.READ_DEVICE_STATISTICS,
                (request, _) -> withOwnCounts(network.askManager(request), network, roster));
        table.query(CommandType.READ_DEVICE_BY_UNIQUE_ID, about(roster, GatewayCommands::identity));
        table.query(
                CommandType.READ_DEVICE_BY_NICKNAME,
                (request, fields) -> roster.all()
                        .filter(member ->
                                !member.isSubDevice() && member.radio.nickname() == fields.get(Field.NICKNAME))
                        .findFirst()
                        .map(member -> request.reply(identity(member)))
                        .orElseGet(() -> request.refuse(UNKNOWN_DEVICE)));
        table.query(
                CommandType.READ_BURST_LIST,
                about(roster, member -> identity(member).entries(member.cache.burstList())));
        // Asked for rather than sent as a notice, command 839 lists what the cache holds of a device's burst messages.
        table.query(
                CommandType.NOTIFY_CHANGE,
                about(roster, member -> identity(member).entries(member.cache.burstList())));
        table.on(CommandType.FLUSH_CACHE, about(roster, member -> {
            roster.all()
                    .filter(each -> each.equals(member) || each.radio.uniqueId() == member.uniqueId)
                    .forEach(each -> each.cache.clear());
            access.identify(member);
            return identity(member);
        }));
    }

    /** Adds to the manager's statistics of a device what only the gateway sees. */
    private static Command withOwnCounts(Command statistics, GatewayNetwork network, Roster roster) {
        return statistics
                .values()
                .flatMap(fields -> roster.find(fields.get(Field.UNIQUE_ID))
                        .map(member -> fields.setAll(member.latency())
                                .set(
                                        Field.COUNTERS_MISSED_BY_GATEWAY,
                                        fields.get(Field.COUNTERS_MISSED_BY_GATEWAY)
                                                + network.missedCounters(member.radio))))
                .map(statistics::reply)
                .orElse(statistics);
    }

    private static CommandTable.Handler about(Roster roster, Function<Member, Values> response) {
        return (request, fields) -> roster.find(fields.get(Field.UNIQUE_ID))
                .map(response)
                .map(request::reply)
                .orElseGet(() -> request.refuse(UNKNOWN_DEVICE));
    }

    /** A sub-device has its adapter's nickname. */
    private static Values identity(Member member) {
        return Values.of(Field.UNIQUE_ID, member.uniqueId)
                .set(Field.NICKNAME, member.radio.nickname())
                .set(Field.LONG_TAG, member.tag());
    }
}
