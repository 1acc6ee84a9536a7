package org.fieldwave.upper.wirelesshart.service;

import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;

/** What every HART device is, wired or not: the universal commands, status, a clock and delayed responses. */
public final class HartDevice {
    // Bits of the device status.
    public static final int MORE_STATUS = 0x10;
    public static final int COLD_START = 0x20;
    public static final int CONFIGURATION_CHANGED = 0x40;

    private static final int SPECIFIC_STATUS_OCTETS = 6;
    /** Keeps the response to command 78 within a wireless packet. */
    private static final int MOST_AGGREGATED_OCTETS = 69;

    private final Nameplate nameplate;
    private final CommandTable commands;
    private final Readings readings;
    private final DeviceClock clock;
    private final DelayedResponses delayed;
    private final Traffic traffic = new Traffic();
    private final Set<Condition> conditions = EnumSet.noneOf(Condition.class);
    private long specificStatus;
    private boolean coldStart = true;

    /** A device just after power-up, with room for that many delayed responses. */
    public HartDevice(
            Host host,
            Nameplate nameplate,
            List<Variable> variables,
            Supplier<Optional<Instant>> networkUtc,
            int delayedResponses) {
        this.nameplate = nameplate;
        commands = new CommandTable(nameplate::noteChange);
        readings = new Readings(host, variables);
        clock = new DeviceClock(host, networkUtc);
        delayed = new DelayedResponses(host, delayedResponses);
        nameplate.serve(commands, variables.size());
        readings.serve(commands, clock, this::set);
        clock.serve(commands);
        commands.read(CommandType.READ_ADDITIONAL_STATUS, this::additionalStatus);
        commands.read(CommandType.READ_COMMUNICATION_STATISTICS, traffic::fields);
        commands.on(CommandType.READ_AGGREGATED, this::readAggregated);
        // There is no hardware to test: what is wrong already stands in the status.
        commands.on(CommandType.SELF_TEST, Command::reply);
        commands.act(CommandType.FLUSH_DELAYED_RESPONSES, delayed::flush);
        onReset(delayed::flush);
    }

    public Nameplate nameplate() {
        return nameplate;
    }

    /** For a role to add its own commands to. */
    public CommandTable commands() {
        return commands;
    }

    public Readings readings() {
        return readings;
    }

    public DeviceClock clock() {
        return clock;
    }

    public DelayedResponses delayed() {
        return delayed;
    }

    public Traffic traffic() {
        return traffic;
    }

    /** Clears the cold-start bit, which a gateway does not set after a short outage (table 7). */
    public void noteWarmStart() {
        coldStart = false;
    }

    /** Says what command 42 does, beside setting the cold-start bit. */
    public void onReset(Runnable action) {
        commands.act(CommandType.RESET_DEVICE, () -> {
            coldStart = true;
            action.run();
        });
    }

    public void answer(Command request, Consumer<Command> response) {
        traffic.countRequest();
        commands.answer(request, result -> {
            traffic.countResponse();
            response.accept(result);
        });
    }

    public void set(Condition condition, boolean raised) {
        if (raised) {
            conditions.add(condition);
        } else {
            conditions.remove(condition);
        }
    }

    /** The first six octets of command 48, whose meaning is the maker's. */
    public void setSpecificStatus(long bits) {
        specificStatus = bits;
    }

    /** The status without the cold-start bit. */
    public int status() {
        return readings.limitStatus()
                | (specificStatus != 0 || !conditions.isEmpty() ? MORE_STATUS : 0)
                | (nameplate.hasChanged() ? CONFIGURATION_CHANGED : 0);
    }

    /** The status for a response. A cold start is told once. */
    public int reportStatus() {
        int status = status() | (coldStart ? COLD_START : 0);
        coldStart = false;
        return status;
    }

    private Values additionalStatus() {
        return Values.of(
                        Field.SPECIFIC_STATUS,
                        new OctetWriter()
                                .bigEndian(SPECIFIC_STATUS_OCTETS, specificStatus)
                                .toByteArray())
                .set(Field.EXTENDED_STATUS, 0)
                .set(Field.OPERATING_MODE, 0)
                .set(Field.STANDARD_STATUS_0, Condition.octet(0, conditions))
                .set(Field.STANDARD_STATUS_1, Condition.octet(1, conditions))
                .set(Field.CHANNELS_SATURATED, 0)
                .set(Field.STANDARD_STATUS_2, Condition.octet(2, conditions))
                .set(Field.STANDARD_STATUS_3, Condition.octet(3, conditions))
                .set(Field.CHANNELS_FIXED, 0);
    }

    private Command readAggregated(Command request, Values fields) {
        Optional<List<Command>> asked = Command.readAll(OctetReader.of(fields.get(Field.EMBEDDED)), false)
                .filter(list -> list.size() == fields.get(Field.COUNT));
        if (asked.isEmpty()) {
            return request.refuse(ResponseCode.TOO_FEW_BYTES);
        }
        if (!asked.get().stream().allMatch(each -> commands.isQuery(each.number()))) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        OctetWriter responses = new OctetWriter();
        asked.get().forEach(each -> commands.answerAtOnce(each).write(responses));
        return responses.length() > MOST_AGGREGATED_OCTETS
                ? request.refuse(ResponseCode.TOO_LONG)
                : request.reply(fields.set(Field.EXTENDED_STATUS, 0).set(Field.EMBEDDED, responses.toByteArray()));
    }
}
