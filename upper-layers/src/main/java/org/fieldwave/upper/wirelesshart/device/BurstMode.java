package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.service.CommandTable;
import org.fieldwave.upper.wirelesshart.service.Condition;
import org.fieldwave.upper.wirelesshart.service.Readings;

/** A device's burst messages, and commands 103 to 109, which set them up. */
final class BurstMode {
    /** 75 % of the transport layer's 30 s (6.3.1). */
    private static final Duration PATIENCE = Duration.ofMillis(22_500);

    /** HART's periods below a minute. From there to an hour, any will do. */
    private static final List<Duration> SHORT_PERIODS = LongStream.of(
                    100, 250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toList();

    private static final Duration LONGEST_PERIOD = Duration.ofHours(1);
    private static final int EXPANDED_COMMAND = 31;
    private static final int INSUFFICIENT_BANDWIDTH = 9;

    private final Publishing context;
    private final List<Values> settings;
    private final List<BurstMessage> messages = new ArrayList<>();

    BurstMode(Publishing context, List<Values> settings) {
        this.context = context;
        this.settings = settings;
        settings.forEach(each -> messages.add(new BurstMessage(messages.size(), each, context, this::reportState)));
        CommandTable table = context.device().commands();
        table.on(CommandType.READ_BURST, this::read);
        write(CommandType.WRITE_BURST_PERIOD, (_, fields) -> fitPeriods(fields));
        write(CommandType.WRITE_BURST_TRIGGER, (_, fields) -> checkTrigger(fields));
        write(
                CommandType.WRITE_BURST_VARIABLES,
                (_, fields) -> fields.get(Field.VARIABLE_SLOTS)[0] == (byte) Readings.UNUSED
                        ? ResponseCode.INVALID_SELECTION
                        : ResponseCode.SUCCESS);
        write(
                CommandType.WRITE_BURST_COMMAND,
                (message, fields) -> context.sourceOf(message)
                                .filter(source -> source.publishes(fields.get(Field.COMMAND)))
                                .isPresent()
                        ? ResponseCode.SUCCESS
                        : ResponseCode.INVALID_SELECTION);
        table.slow(
                CommandType.CONTROL_BURST,
                (request, fields, response) -> context.device()
                        .delayed()
                        .answer(0, request, PATIENCE, result -> control(request, fields, result), response));
    }

    /** The services that it had are gone. */
    void restart() {
        messages.forEach(BurstMessage::stop);
        messages.forEach(BurstMessage::update);
    }

    /** Rounds a period up to one that HART allows. */
    static Duration nearestPeriod(Duration asked) {
        return SHORT_PERIODS.stream()
                .filter(period -> period.compareTo(asked) >= 0)
                .findFirst()
                .orElse(Collections.min(List.of(asked, LONGEST_PERIOD)));
    }

    private void write(CommandType type, ToIntBiFunction<Values, Values> amend) {
        ToIntFunction<Values> writer = Publishing.writing(settings, Field.BURST_MESSAGE, amend);
        context.device().commands().write(type, fields -> {
            int code = writer.applyAsInt(fields);
            messages.forEach(BurstMessage::update);
            return code;
        });
    }

    private Command read(Command request, Values fields) {
        int number = fields.find(Field.BURST_MESSAGE).orElse(0);
        if (number >= settings.size()) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        int command = settings.get(number).get(Field.COMMAND);
        boolean oldForm = fields.find(Field.BURST_MESSAGE).isEmpty() && command <= 0xFF;
        return request.reply(fields.setAll(settings.get(number))
                .set(Field.BURST_MESSAGE, number)
                .set(Field.BURST_MESSAGES, settings.size())
                .set(Field.SHORT_COMMAND, oldForm ? command : EXPANDED_COMMAND));
    }

    private static int fitPeriods(Values fields) {
        Duration period = nearestPeriod(fields.get(Field.PERIOD));
        Duration longest = Collections.max(List.of(period, nearestPeriod(fields.get(Field.LONGEST_PERIOD))));
        boolean exact = period.equals(fields.get(Field.PERIOD)) && longest.equals(fields.get(Field.LONGEST_PERIOD));
        fields.set(Field.PERIOD, period).set(Field.LONGEST_PERIOD, longest);
        return exact ? ResponseCode.SUCCESS : ResponseCode.NEAREST_VALUE;
    }

    private static int checkTrigger(Values fields) {
        float level = fields.get(Field.TRIGGER_LEVEL);
        return switch (fields.get(Field.TRIGGER)) {
            case CONTINUOUS, ON_CHANGE -> ResponseCode.SUCCESS;
            case WINDOW -> level >= 0 ? ResponseCode.SUCCESS : ResponseCode.TOO_SMALL;
            case RISING, FALLING -> Float.isFinite(level) ? ResponseCode.SUCCESS : ResponseCode.TOO_LARGE;
        };
    }

    /** Completes only when the manager has answered the request for bandwidth. */
    private void control(Command request, Values fields, Consumer<Command> result) {
        int number = fields.find(Field.BURST_MESSAGE).orElse(0);
        if (number >= settings.size()) {
            result.accept(request.refuse(ResponseCode.INVALID_SELECTION));
            return;
        }
        settings.get(number).set(Field.PUBLISHING, fields.get(Field.PUBLISHING));
        context.device().nameplate().noteChange();
        BurstMessage message = messages.get(number);
        message.update();
        message.whenSettled(() -> result.accept(
                switch (message.state()) {
                    case DENIED -> request.refuse(INSUFFICIENT_BANDWIDTH);
                    case SLOWED -> request.type().response(ResponseCode.NEAREST_VALUE, fields);
                    case OFF, WAITING, PUBLISHING -> request.reply(fields);
                }));
    }

    private void reportState() {
        Set<BurstMessage.State> states = EnumSet.noneOf(BurstMessage.State.class);
        messages.forEach(message -> states.add(message.state()));
        context.device().set(Condition.BANDWIDTH_PENDING, states.contains(BurstMessage.State.WAITING));
        context.device()
                .set(
                        Condition.CAPACITY_DENIED,
                        states.contains(BurstMessage.State.DENIED) || states.contains(BurstMessage.State.SLOWED));
    }
}
