package org.fieldwave.upper.wirelesshart.service;

import java.time.LocalDate;
import java.util.stream.Stream;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.HartDate;
import org.fieldwave.upper.wirelesshart.command.PackedAscii;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;

/** A device's identity and the labels that hosts write. It outlives a loss of power. */
public final class Nameplate {
    private static final int HART_REVISION = 7;
    private static final int HARDWARE_REVISION_1 = 1 << 3;
    private static final int WIRELESS_SIGNALLING = 4;
    private static final int FEWEST_PREAMBLES = 5;
    private static final int MOST_PREAMBLES = 20;
    private static final int HIGHEST_POLLING_ADDRESS = 63;
    private static final int TAG_CHARACTERS = 8;
    /** Fieldwave has no manufacturer's code; this one means "not used". */
    private static final int NO_MANUFACTURER = 250;

    private static final int COUNTER_MISMATCH = 9;
    private static final int INVALID_DATE = 9;

    private final long uniqueId;
    private final Values values;
    private boolean changed;

    public Nameplate(long uniqueId, String longTag, Profile profile, int pollingAddress) {
        this.uniqueId = uniqueId;
        values = Values.of(Field.DEVICE_TYPE, (int) (uniqueId >> 24 & 0xFFFF))
                .set(Field.DEVICE_ID, (int) (uniqueId & 0xFF_FFFF))
                .set(Field.REQUEST_PREAMBLES, FEWEST_PREAMBLES)
                .set(Field.RESPONSE_PREAMBLES, FEWEST_PREAMBLES)
                .set(Field.HART_REVISION, HART_REVISION)
                .set(Field.DEVICE_REVISION, 1)
                .set(Field.SOFTWARE_REVISION, 1)
                .set(
                        Field.HARDWARE_AND_SIGNALLING,
                        HARDWARE_REVISION_1 | (profile == Profile.WIRED_DEVICE ? 0 : WIRELESS_SIGNALLING))
                .set(Field.DEVICE_FLAGS, profile.flags)
                .set(Field.LAST_VARIABLE, 0)
                .set(Field.CHANGE_COUNTER, 0)
                .set(Field.EXTENDED_STATUS, 0)
                .set(Field.MANUFACTURER, NO_MANUFACTURER)
                .set(Field.DISTRIBUTOR, NO_MANUFACTURER)
                .set(Field.DEVICE_PROFILE, profile.code)
                .set(Field.POLLING_ADDRESS, pollingAddress)
                .set(Field.LOOP_CURRENT_MODE, 0)
                .set(Field.LONG_TAG, longTag)
                .set(Field.TAG, PackedAscii.normalised(longTag, TAG_CHARACTERS))
                .set(Field.DESCRIPTOR, "")
                .set(Field.MESSAGE, "")
                .set(Field.DATE, HartDate.of(LocalDate.EPOCH))
                .set(Field.ASSEMBLY_NUMBER, 0);
    }

    /** The unique id that the fields of an identity hold. */
    public static long uniqueIdOf(Values identity) {
        return (long) identity.get(Field.DEVICE_TYPE) << 24 | identity.get(Field.DEVICE_ID);
    }

    /** A copy of the identity and the labels. */
    public Values values() {
        return new Values().setAll(values);
    }

    public int changeCounter() {
        return values.get(Field.CHANGE_COUNTER);
    }

    /** Whether the configuration has changed since a host last took note with command 38. */
    public boolean hasChanged() {
        return changed;
    }

    /** Puts back the flag and the counter that were stored before a loss of power. */
    public void restore(boolean wasChanged, int changeCounter) {
        changed = wasChanged;
        values.set(Field.CHANGE_COUNTER, changeCounter);
    }

    public void noteChange() {
        changed = true;
        values.set(Field.CHANGE_COUNTER, (changeCounter() + 1) & 0xFFFF);
    }

    /** Whether a wired request is for this device. Only command 0 may come by polling address (8.6.2). */
    public boolean isAddressedBy(TokenFrame request) {
        TokenFrame.Target target = request.target();
        if (!target.isLong()) {
            return request.command().type() == CommandType.READ_UNIQUE_ID
                    && target.device() == values.get(Field.POLLING_ADDRESS);
        }
        return target.isDevice(uniqueId) || (target.isBroadcast() && isSoughtBy(request.command(), values));
    }

    /** Whether a request is command 11 or 21 with the tag that these labels hold. */
    public static boolean isSoughtBy(Command request, Values labels) {
        Field<String> tag = request.type() == CommandType.FIND_BY_TAG ? Field.TAG : Field.LONG_TAG;
        return (request.type() == CommandType.FIND_BY_TAG || request.type() == CommandType.FIND_BY_LONG_TAG)
                && request.values()
                        .filter(fields -> fields.find(tag).equals(labels.find(tag)))
                        .isPresent();
    }

    void serve(CommandTable table, int variables) {
        values.set(Field.LAST_VARIABLE, Math.max(variables - 1, 0));
        Stream.of(
                        CommandType.READ_UNIQUE_ID,
                        CommandType.READ_LOOP_CONFIGURATION,
                        CommandType.READ_MESSAGE,
                        CommandType.READ_TAG,
                        CommandType.READ_ASSEMBLY_NUMBER,
                        CommandType.READ_LONG_TAG)
                .forEach(type -> table.read(type, () -> values));
        Stream.of(CommandType.WRITE_MESSAGE, CommandType.WRITE_ASSEMBLY_NUMBER, CommandType.WRITE_LONG_TAG)
                .forEach(type -> table.write(type, this::store));
        Stream.of(CommandType.FIND_BY_TAG, CommandType.FIND_BY_LONG_TAG)
                .forEach(type -> table.on(
                        type,
                        (request, _) -> isSoughtBy(request, values)
                                ? request.reply(values)
                                : request.refuse(ResponseCode.INVALID_SELECTION)));
        table.write(
                CommandType.WRITE_TAG,
                fields -> fields.get(Field.DATE).toLocalDate().isPresent() ? store(fields) : INVALID_DATE);
        table.write(
                CommandType.WRITE_POLLING_ADDRESS,
                fields -> fields.get(Field.POLLING_ADDRESS) > HIGHEST_POLLING_ADDRESS
                        ? ResponseCode.INVALID_SELECTION
                        : store(fields.set(Field.LOOP_CURRENT_MODE, 0)));
        table.write(CommandType.WRITE_RESPONSE_PREAMBLES, this::writePreambles);
        table.on(CommandType.RESET_CONFIGURATION_CHANGED, this::resetChanged);
    }

    private int store(Values fields) {
        values.setAll(fields);
        return ResponseCode.SUCCESS;
    }

    private int writePreambles(Values fields) {
        int preambles = fields.get(Field.RESPONSE_PREAMBLES);
        if (preambles < FEWEST_PREAMBLES) {
            return ResponseCode.TOO_SMALL;
        }
        return preambles > MOST_PREAMBLES ? ResponseCode.TOO_LARGE : store(fields);
    }

    private Command resetChanged(Command request, Values fields) {
        if (fields.find(Field.CHANGE_COUNTER).orElse(changeCounter()) != changeCounter()) {
            return request.refuse(COUNTER_MISMATCH);
        }
        changed = false;
        return request.reply(values);
    }
}
