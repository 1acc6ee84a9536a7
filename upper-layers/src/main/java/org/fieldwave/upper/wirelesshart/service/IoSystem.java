package org.fieldwave.upper.wirelesshart.service;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;

/** The commands by which an adapter or a gateway lists its sub-devices. They all sit on card 0. */
public final class IoSystem {
    public static final int POLLING_ADDRESSES = 64;
    public static final int NO_SUCH_SUB_DEVICE = 9;

    private static final int PRIMARY_MASTER = 1;
    private static final int FEWEST_RETRIES = 2;
    private static final int MOST_RETRIES = 5;
    /** The card and channel of the I/O system itself. */
    private static final int NONE = 251;

    private static final int PREAMBLES = 5;

    /**
     * A device behind this one.
     *
     * @param labels its identity and long tag
     */
    public record SubDevice(int channel, int pollingAddress, Values labels, Traffic traffic) {}

    private final HartDevice device;
    private final Supplier<List<SubDevice>> subDevices;
    private final int channels;
    private final Traffic traffic = new Traffic();
    private int masterMode = PRIMARY_MASTER;
    private int retries = 3;

    /** Adds its commands to the device's. */
    public IoSystem(HartDevice device, int channels, Supplier<List<SubDevice>> subDevices) {
        this.device = device;
        this.channels = channels;
        this.subDevices = subDevices;
        CommandTable table = device.commands();
        table.read(CommandType.READ_IO_CAPABILITIES, this::capabilities);
        table.on(CommandType.POLL_SUB_DEVICE, this::poll);
        table.on(
                CommandType.READ_SUB_DEVICE_IDENTITY,
                (request, fields) -> describe(request, fields, SubDevice::labels));
        table.on(
                CommandType.READ_SUB_DEVICE_STATISTICS,
                (request, fields) -> describe(request, fields, sub -> sub.traffic.fields()));
        table.on(
                CommandType.READ_CHANNEL_STATISTICS,
                (request, fields) -> hasChannel(fields)
                        ? request.reply(fields.setAll(traffic.fields())
                                .set(Field.OTHER_REQUESTS, 0)
                                .set(Field.OTHER_RESPONSES, 0))
                        : request.refuse(ResponseCode.INVALID_SELECTION));
        table.write(CommandType.WRITE_MASTER_MODE, this::writeMasterMode);
        table.write(CommandType.WRITE_RETRY_COUNT, this::writeRetries);
    }

    /** Command 77 with a frame in it: a request, or a response or burst. */
    public static Command wrap(TokenFrame frame) {
        Values fields = Values.of(Field.CARD, 0)
                .set(Field.CHANNEL, 0)
                .set(Field.REQUEST_PREAMBLES, PREAMBLES)
                .set(Field.EMBEDDED, frame.toUncheckedOctets());
        return frame.kind() == TokenFrame.Kind.REQUEST
                ? CommandType.SEND_TO_SUB_DEVICE.request(fields)
                : CommandType.SEND_TO_SUB_DEVICE.response(fields);
    }

    /** The frame in a command 77; empty for any other command, or if the frame goes the wrong way. */
    public static Optional<TokenFrame> unwrap(Command command) {
        return command.type() != CommandType.SEND_TO_SUB_DEVICE
                ? Optional.empty()
                : command.values()
                        .flatMap(fields -> TokenFrame.read(OctetReader.of(fields.get(Field.EMBEDDED))))
                        .filter(frame -> frame.command().isResponse() == command.isResponse());
    }

    /** Whether the card and channel of a request exist. */
    public boolean hasChannel(Values fields) {
        return fields.get(Field.CARD) == 0 && fields.get(Field.CHANNEL) < channels;
    }

    /** All that passed to and from sub-devices. */
    public Traffic traffic() {
        return traffic;
    }

    public boolean isPrimaryMaster() {
        return masterMode == PRIMARY_MASTER;
    }

    /** How often to repeat a request that got no answer. */
    public int retries() {
        return retries;
    }

    private Values capabilities() {
        device.set(Condition.SUB_DEVICE_LIST_CHANGED, false);
        return Values.of(Field.CARDS, 1)
                .set(Field.CHANNELS, channels)
                .set(Field.SUB_DEVICES_PER_CHANNEL, POLLING_ADDRESSES)
                .set(Field.DEVICES_DETECTED, 1 + subDevices.get().size())
                .set(Field.DELAYED_RESPONSES, Math.min(device.delayed().capacity(), 0xFF))
                .set(Field.MASTER_MODE, masterMode)
                .set(Field.RETRIES, retries);
    }

    private Command poll(Command request, Values fields) {
        if (!hasChannel(fields)) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        return subDevices.get().stream()
                .filter(sub -> sub.channel == fields.get(Field.CHANNEL)
                        && sub.pollingAddress == fields.get(Field.POLLING_ADDRESS))
                .findFirst()
                .map(sub -> request.reply(sub.labels))
                .orElseGet(() -> request.refuse(NO_SUCH_SUB_DEVICE));
    }

    /** Index 0 is the I/O system itself. */
    private Command describe(Command request, Values fields, Function<SubDevice, Values> description) {
        int index = fields.get(Field.SUB_DEVICE);
        List<SubDevice> all = subDevices.get();
        if (index > all.size()) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        SubDevice sub =
                index == 0 ? new SubDevice(NONE, 0, device.nameplate().values(), device.traffic()) : all.get(index - 1);
        return request.reply(Values.of(Field.MANUFACTURER, 0)
                .setAll(description.apply(sub))
                .set(Field.SUB_DEVICE, index)
                .set(Field.CARD, index == 0 ? NONE : 0)
                .set(Field.CHANNEL, sub.channel));
    }

    private int writeMasterMode(Values fields) {
        if (fields.get(Field.MASTER_MODE) > PRIMARY_MASTER) {
            return ResponseCode.INVALID_SELECTION;
        }
        masterMode = fields.get(Field.MASTER_MODE);
        return ResponseCode.SUCCESS;
    }

    private int writeRetries(Values fields) {
        int asked = fields.get(Field.RETRIES);
        if (asked < FEWEST_RETRIES || asked > MOST_RETRIES) {
            return asked < FEWEST_RETRIES ? ResponseCode.TOO_SMALL : ResponseCode.TOO_LARGE;
        }
        retries = asked;
        return ResponseCode.SUCCESS;
    }
}
