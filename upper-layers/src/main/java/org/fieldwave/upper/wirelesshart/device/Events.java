package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.service.CommandTable;

/** A device's event notifications, and commands 115 to 119. They share one service. */
final class Events {
    private static final int SERVICE_ID = 64;
    private static final long CHECK_NS = Duration.ofSeconds(1).toNanos();

    private final Publishing context;
    private final List<Values> settings;
    private final List<EventMessage> messages;
    private final Timer timer;
    private Optional<Duration> service = Optional.empty();

    Events(Publishing context, List<Values> settings) {
        this.context = context;
        this.settings = settings;
        messages = IntStream.range(0, settings.size())
                .mapToObj(n -> new EventMessage(n, settings.get(n), context))
                .toList();
        timer = context.host().newTimer(this::check);
        CommandTable table = context.device().commands();
        table.on(
                CommandType.READ_EVENT,
                numbered(message ->
                        (request, _) -> request.reply(message.summary().set(Field.EVENTS, settings.size()))));
        table.on(CommandType.ACKNOWLEDGE_EVENT, numbered(message -> message::acknowledge));
        write(CommandType.WRITE_EVENT_MASK, fields -> {
            fields.set(Field.EVENT_MASK, Arrays.copyOf(fields.get(Field.EVENT_MASK), EventMessage.MASK_OCTETS));
            return ResponseCode.SUCCESS;
        });
        write(CommandType.WRITE_EVENT_TIMING, Events::fitTimes);
        write(CommandType.CONTROL_EVENT, _ -> ResponseCode.SUCCESS);
        restart();
    }

    /** The service that it had is gone. */
    void restart() {
        service = Optional.empty();
        timer.wakeAt(context.host().nowNs());
    }

    private CommandTable.Handler numbered(Function<EventMessage, CommandTable.Handler> handler) {
        return (request, fields) -> fields.get(Field.EVENT) < messages.size()
                ? handler.apply(messages.get(fields.get(Field.EVENT))).answer(request, fields)
                : request.refuse(ResponseCode.INVALID_SELECTION);
    }

    private void write(CommandType type, ToIntFunction<Values> amend) {
        context.device().commands().write(type, Publishing.writing(settings, Field.EVENT, (_, fields) -> {
            timer.wakeAt(context.host().nowNs());
            return amend.applyAsInt(fields);
        }));
    }

    private static int fitTimes(Values fields) {
        Duration retry = BurstMode.nearestPeriod(fields.get(Field.RETRY_TIME));
        Duration longest = Collections.max(List.of(retry, BurstMode.nearestPeriod(fields.get(Field.LONGEST_PERIOD))));
        boolean exact = retry.equals(fields.get(Field.RETRY_TIME)) && longest.equals(fields.get(Field.LONGEST_PERIOD));
        fields.set(Field.RETRY_TIME, retry).set(Field.LONGEST_PERIOD, longest);
        return exact ? ResponseCode.SUCCESS : ResponseCode.NEAREST_VALUE;
    }

    /** Runs only while some event is on. */
    private void check() {
        Optional<Duration> needed = settings.stream()
                .filter(Publishing::isOn)
                .map(each -> each.get(Field.RETRY_TIME))
                .min(Comparator.naturalOrder());
        DeviceNetwork network = context.network();
        if (network.isOnline() && !needed.equals(service)) {
            service = needed;
            // Refused or not, the rare event can still take the device's ordinary links.
            needed.ifPresentOrElse(
                    period -> network.requestService(SERVICE_ID, Codes.Domain.EVENT, period, _ -> {}),
                    () -> network.deleteService(SERVICE_ID));
        }
        if (needed.isPresent()) {
            timer.wakeAt(context.host().nowNs() + CHECK_NS);
            messages.forEach(EventMessage::check);
        }
    }
}
