package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_BATTERY_LIFE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_CAPABILITIES;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_UTC_MAPPING;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_UTC_MAPPING;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.ANY_PEER;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MAINTENANCE_PORT;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.Neighbour;
import org.fieldwave.mac.wirelesshart.link.Neighbours;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.network.UtcMapping;

/** The wireless commands about a device itself: its time of day, its power supply and its radio. */
final class DeviceCommands {
    static final int PACKET_BUFFERS = 64;

    private static final int LEAST_POWER_DBM = -10;

    private Optional<Instant> timeOfAsnZero = Optional.empty();
    private int powerDbm = Transceiver.FULL_POWER_DBM;

    DeviceCommands(Host host, Router router, Transceiver transceiver, boolean onBattery) {
        addTimeAndSupply(router.commands, onBattery);
        router.commands.writeNumber(
                CommandType.WRITE_RADIO_POWER,
                MAINTENANCE_PORT,
                Field.POWER_DBM,
                LEAST_POWER_DBM,
                Transceiver.FULL_POWER_DBM,
                dbm -> {
                    powerDbm = dbm;
                    transceiver.setPowerDbm(dbm);
                });
        router.commands.read(CommandType.READ_RADIO_POWER, values -> values.set(Field.POWER_DBM, powerDbm));
        LinkLayer link = router.link;
        router.commands.read(CommandType.REQUEST_ADVERTISING, values -> {
            link.settings().advertiseFreelyUntilNs =
                    host.nowNs() + values.get(Field.SHED_TIME).toNanos();
            values.set(Field.PERIOD, Duration.ofNanos(link.advertisingPeriodNs()))
                    .set(Field.NEIGHBOURS, (int) link.neighbours().all().stream()
                            .filter(Neighbour::wasHeard)
                            .limit(0xFF)
                            .count());
        });
    }

    /** Empty until the manager has said. */
    Optional<Instant> timeOfAsnZero() {
        return timeOfAsnZero;
    }

    private void addTimeAndSupply(CommandTable table, boolean onBattery) {
        table.attempt(WRITE_UTC_MAPPING, MANAGER, values -> {
            Optional<Instant> zero = UtcMapping.read(values);
            timeOfAsnZero = zero.or(() -> timeOfAsnZero);
            return CommandTable.found(zero.isPresent());
        });
        table.attempt(READ_UTC_MAPPING, ANY_PEER, values -> {
            timeOfAsnZero.map(UtcMapping::of).ifPresent(values::setAll);
            return CommandTable.found(timeOfAsnZero.isPresent());
        });
        table.read(
                READ_CAPABILITIES,
                values -> values.set(Field.POWER_SOURCE, onBattery ? Codes.POWER_BATTERY : Codes.POWER_LINE)
                        .set(Field.PEAK_PACKETS_PER_S, 1e9f / LinkLayer.SLOT_NS)
                        .set(Field.PEAK_DURATION, Duration.ofDays(1))
                        .set(Field.RECOVERY_TIME, Duration.ZERO)
                        .set(Field.RSL_DBM, -88)
                        .set(Field.KEEP_ALIVE_TIME, Duration.ofSeconds(30))
                        .set(Field.MOST_NEIGHBOURS, Neighbours.CAPACITY)
                        .set(Field.BUFFERS, PACKET_BUFFERS));
        table.read(READ_BATTERY_LIFE, values -> values.set(Field.BATTERY_DAYS, 0xFFFF));
    }
}
