package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.dsp.InputException;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.service.BlockPort;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Profile;
import org.fieldwave.upper.wirelesshart.service.Variable;

/**
 * What a device is and how it is set up. It is also the device's non-volatile memory: what hosts write stays here
 * through a loss of power.
 *
 * <pre>
 * Instrument.fieldDevice(uniqueId, "TT-101")
 *         .measures(Variable.of("degC", probe::celsius).within(-40, 150))
 *         .publishesEvery(Duration.ofSeconds(4));
 * </pre>
 */
public final class Instrument {
    /** Device variable codes from 243 on have fixed meanings. */
    private static final int MOST_VARIABLES = 240;

    private static final int MAINTENANCE_POLLING_ADDRESS = 1;
    private static final int ADAPTER_POLLING_ADDRESS = 63;

    private final Nameplate nameplate;
    private final List<Variable> variables = new ArrayList<>();
    private final Map<Integer, BlockPort> ports = new HashMap<>();
    private final List<Values> bursts;
    private final List<Values> events;

    private Instrument(Nameplate nameplate, int burstMessages, int eventMessages) {
        this.nameplate = nameplate;
        bursts = Stream.generate(BurstMessage::defaults).limit(burstMessages).toList();
        events = Stream.generate(EventMessage::defaults).limit(eventMessages).toList();
    }

    /** With the three burst messages that HART 7 asks for. */
    public static Instrument fieldDevice(long uniqueId, String tag) {
        return new Instrument(new Nameplate(uniqueId, tag, Profile.FIELD_DEVICE, MAINTENANCE_POLLING_ADDRESS), 3, 1);
    }

    /** With the capacities of table 5, as the addendum has it. */
    public static Instrument adapter(long uniqueId, String tag) {
        Nameplate nameplate = new Nameplate(uniqueId, tag, Profile.ADAPTER, ADAPTER_POLLING_ADDRESS);
        return new Instrument(nameplate, 2 + 2 * Adapter.MOST_SUB_DEVICES, 1 + Adapter.MOST_SUB_DEVICES);
    }

    public static Instrument handheld(long uniqueId, String tag) {
        return new Instrument(new Nameplate(uniqueId, tag, Profile.HANDHELD, MAINTENANCE_POLLING_ADDRESS), 0, 0);
    }

    /** Adds a variable. The first is the primary one, and a gateway sends setpoints to the second. */
    public Instrument measures(Variable variable) {
        if (variables.size() == MOST_VARIABLES) {
            throw new InputException("a HART device has at most " + MOST_VARIABLES + " variables");
        }
        variables.add(variable);
        return this;
    }

    /** Adds a variable that hosts write. */
    public Instrument takesSetpoint(String unit, DoubleConsumer action) {
        return measures(Variable.setpoint(unit, action));
    }

    /** Publishes the first eight measurements that were added so far, with command 9, from power-up. */
    public Instrument publishesEvery(Duration period) {
        int[] measured = IntStream.range(0, variables.size())
                .filter(n -> variables.get(n).writer().isEmpty())
                .toArray();
        return publish(0, 0, period, measured);
    }

    /** Has an adapter publish the primary variable of a sub-device. They count from 1, by polling address. */
    public Instrument publishesSubDeviceEvery(int subDevice, Duration period) {
        return publish(2 * subDevice, subDevice, period, 0);
    }

    /** Publishes only when the primary variable meets a condition, and at least every {@code longest}. */
    public Instrument publishesOn(Codes.Trigger trigger, double level, Duration longest) {
        bursts.getFirst()
                .set(Field.TRIGGER, trigger)
                .set(Field.TRIGGER_LEVEL, (float) level)
                .set(Field.LONGEST_PERIOD, longest);
        return this;
    }

    /** Reports changes of status as events from power-up. */
    public Instrument reportsEvents() {
        events.getFirst().set(Field.PUBLISHING, Codes.Publishing.WIRELESS);
        return this;
    }

    /** Offers a port, from 0 to 255, for block transfer. */
    public Instrument transfersBlocks(int number, BlockPort port) {
        ports.put(number, port);
        return this;
    }

    private Instrument publish(int message, int source, Duration period, int... variableCodes) {
        if (!period.isPositive()) {
            throw new InputException("a burst period must be more than 0");
        }
        bursts.get(message)
                .set(Field.PUBLISHING, Codes.Publishing.WIRELESS)
                .set(Field.SUB_DEVICE, source)
                .set(Field.VARIABLE_SLOTS, BurstMessage.slots(variableCodes))
                .set(Field.PERIOD, period);
        return this;
    }

    Nameplate nameplate() {
        return nameplate;
    }

    List<Variable> variables() {
        return variables;
    }

    Optional<BlockPort> port(int number) {
        return Optional.ofNullable(ports.get(number));
    }

    List<Values> bursts() {
        return bursts;
    }

    List<Values> events() {
        return events;
    }
}
