package org.fieldwave.upper.wirelesshart.service;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Units;
import org.fieldwave.upper.wirelesshart.command.Values;

/**
 * A device's variables, and the commands that read and write them. The first four are its primary to quaternary
 * variables. As in a battery device, a sensor that is being published is sampled only for that, and hosts read its
 * latest sample.
 */
public final class Readings {
    public static final int PRIMARY = 246;
    public static final int SECONDARY = 247;
    public static final int UNUSED = 250;
    /** In a variable's status, both bits are set if the value is good. */
    public static final int GOOD = 0xC0;

    private static final int PERCENT_OF_RANGE = 244;
    private static final int DYNAMIC_VARIABLES = 4;
    private static final int MOST_SLOTS = 8;
    private static final int BAD = 0x00;
    private static final int CONSTANT = 0x30;
    private static final int MANUAL = 0x80;
    private static final int INVALID_UNITS = 18;
    private static final int INVALID_VARIABLE = 17;

    private final Host host;
    private final List<Sensor> sensors;
    private final Sensor absent = new Sensor(Variable.of("not-used", () -> Double.NaN));
    private long publishingPeriodNs;

    private final class Sensor {
        private final Variable variable;
        private double value = Double.NaN;
        private boolean fixed;
        private long sampledNs = Long.MIN_VALUE;
        private long heldUntilNs = Long.MIN_VALUE;

        Sensor(Variable variable) {
            this.variable = variable;
        }

        float read() {
            long now = host.nowNs();
            if (!fixed && now != sampledNs && (publishingPeriodNs > 0 || now > heldUntilNs)) {
                value = variable.reading().getAsDouble();
                sampledNs = now;
                heldUntilNs = now + 2 * publishingPeriodNs;
            }
            return (float) value;
        }

        Values describe(int code) {
            float reading = read();
            int quality = Float.isNaN(reading) ? BAD : GOOD;
            return information(code)
                    .set(Field.VALUE, reading)
                    .set(Field.VARIABLE_STATUS, this == absent ? CONSTANT : fixed ? MANUAL | CONSTANT : quality);
        }

        Values information(int code) {
            return Values.of(Field.VARIABLE, code).set(Field.CLASSIFICATION, 0).set(Field.UNITS, variable.units());
        }
    }

    Readings(Host host, List<Variable> variables) {
        this.host = host;
        sensors = variables.stream().map(Sensor::new).toList();
    }

    /** Builds a response from fresh samples, which then serve hosts until the next are due. */
    public Command sampleFor(long periodNs, Supplier<Command> response) {
        publishingPeriodNs = periodNs;
        try {
            return response.get();
        } finally {
            publishingPeriodNs = 0;
        }
    }

    /** The low two bits of the device status: the primary variable, or another, was last seen out of limits. */
    int limitStatus() {
        int status = 0;
        for (int n = 0; n < sensors.size(); n++) {
            status |= sensors.get(n).variable.isOutOfLimits(sensors.get(n).value) ? (n == 0 ? 1 : 2) : 0;
        }
        return status;
    }

    void serve(CommandTable table, DeviceClock clock, BiConsumer<Condition, Boolean> status) {
        table.read(CommandType.READ_PRIMARY_VARIABLE, () -> describe(PRIMARY));
        table.read(CommandType.READ_LOOP_CURRENT, () -> noLoopCurrent().set(Field.PERCENT_OF_RANGE, percentOfRange()));
        table.read(
                CommandType.READ_DYNAMIC_VARIABLES,
                () -> noLoopCurrent()
                        .entries(dynamic(Math.clamp(sensors.size(), 1, DYNAMIC_VARIABLES), this::describe)));
        table.read(
                CommandType.READ_CLASSIFICATIONS,
                () -> new Values()
                        .entries(dynamic(
                                DYNAMIC_VARIABLES,
                                n -> Values.of(Field.CLASSIFICATION, n < sensors.size() ? 0 : UNUSED))));
        table.read(
                CommandType.READ_VARIABLE_ASSIGNMENTS,
                () -> new Values()
                        .entries(dynamic(
                                DYNAMIC_VARIABLES, n -> Values.of(Field.VARIABLE, n < sensors.size() ? n : UNUSED))));
        table.query(
                CommandType.READ_VARIABLES_WITH_STATUS,
                (request, fields) -> readSlots(request, fields, MOST_SLOTS, clock));
        table.query(
                CommandType.READ_VARIABLES, (request, fields) -> readSlots(request, fields, DYNAMIC_VARIABLES, clock));
        table.read(CommandType.READ_TRANSDUCER, () -> information(PRIMARY));
        table.read(CommandType.READ_DEVICE_INFORMATION, () -> information(PRIMARY));
        table.query(
                CommandType.READ_VARIABLE_INFORMATION,
                (request, fields) -> sensor(fields.get(Field.VARIABLE)) == absent
                        ? request.refuse(ResponseCode.INVALID_SELECTION)
                        : request.reply(information(fields.get(Field.VARIABLE))));
        table.on(CommandType.WRITE_VARIABLE, (request, fields) -> {
            int code = write(sensor(fields.get(Field.VARIABLE)), fields);
            status.accept(Condition.SIMULATION_ACTIVE, sensors.stream().anyMatch(sensor -> sensor.fixed));
            return code == ResponseCode.SUCCESS ? request.reply(fields) : request.refuse(code);
        });
    }

    private Sensor sensor(int code) {
        int index = code >= PRIMARY && code < UNUSED ? code - PRIMARY : code;
        return index < sensors.size() ? sensors.get(index) : absent;
    }

    private static List<Values> dynamic(int count, IntFunction<Values> entry) {
        return IntStream.range(0, count).mapToObj(entry).toList();
    }

    private static Values noLoopCurrent() {
        return Values.of(Field.LOOP_CURRENT_MA, Float.NaN);
    }

    private Values describe(int code) {
        return code == PERCENT_OF_RANGE
                ? sensor(PRIMARY).describe(code).set(Field.UNITS, Units.PERCENT).set(Field.VALUE, percentOfRange())
                : sensor(code).describe(code);
    }

    private float percentOfRange() {
        Variable primary = sensor(PRIMARY).variable;
        return (float)
                (100 * (sensor(PRIMARY).read() - primary.lowerLimit()) / (primary.upperLimit() - primary.lowerLimit()));
    }

    private Command readSlots(Command request, Values fields, int mostSlots, DeviceClock clock) {
        if (fields.entries().isEmpty()) {
            return request.refuse(ResponseCode.TOO_FEW_BYTES);
        }
        List<Values> slots = fields.each(Field.VARIABLE).stream()
                .limit(mostSlots)
                .map(this::describe)
                .toList();
        long ageNs = host.nowNs() - sensor(slots.getFirst().get(Field.VARIABLE)).sampledNs;
        return request.reply(
                Values.of(Field.EXTENDED_STATUS, 0).entries(slots).set(Field.TIME_OF_DAY, clock.timeOfDay(ageNs)));
    }

    /** The fields of commands 14, 15 and 54. */
    private Values information(int code) {
        Variable variable = sensor(code).variable;
        return sensor(code)
                .information(code)
                .set(Field.SERIAL_NUMBER, 0)
                .set(Field.LOWER_LIMIT, (float) variable.lowerLimit())
                .set(Field.UPPER_LIMIT, (float) variable.upperLimit())
                .set(Field.LOWER_RANGE, (float) variable.lowerLimit())
                .set(Field.UPPER_RANGE, (float) variable.upperLimit())
                .set(Field.MINIMUM_SPAN, Float.NaN)
                .set(Field.DAMPING_S, 0f)
                .set(Field.ALARM_SELECTION, UNUSED)
                .set(Field.TRANSFER_FUNCTION, 0)
                .set(Field.WRITE_PROTECT, 0)
                .set(Field.RESERVED, UNUSED)
                .set(Field.ANALOG_FLAGS, 0)
                .set(Field.FAMILY, UNUSED)
                .set(Field.ACQUISITION_PERIOD, Duration.ZERO)
                .set(Field.VARIABLE_PROPERTIES, 0);
    }

    /** Sets a setpoint; forces a measurement to a value, or releases it. Units of "not used" mean the variable's own. */
    private int write(Sensor sensor, Values fields) {
        int units = fields.get(Field.UNITS);
        float value = fields.get(Field.VALUE);
        if (sensor == absent) {
            return INVALID_VARIABLE;
        }
        if (fields.get(Field.FIXED) == 0) {
            sensor.fixed = false;
            return ResponseCode.SUCCESS;
        }
        if (units != sensor.variable.units() && units != Units.NOT_USED) {
            return INVALID_UNITS;
        }
        Optional<DoubleConsumer> writer = sensor.variable.writer();
        if (writer.isPresent() && (!Float.isFinite(value) || sensor.variable.isOutOfLimits(value))) {
            return value < sensor.variable.lowerLimit() ? ResponseCode.TOO_SMALL : ResponseCode.TOO_LARGE;
        }
        sensor.value = value;
        sensor.sampledNs = host.nowNs();
        sensor.fixed = writer.isEmpty();
        writer.ifPresent(action -> action.accept(value));
        return ResponseCode.SUCCESS;
    }
}
