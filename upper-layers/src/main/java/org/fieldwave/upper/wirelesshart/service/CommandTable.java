package org.fieldwave.upper.wirelesshart.service;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;

/** The commands that a device implements. The rest are answered "not implemented", and unreadable ones are refused. */
public final class CommandTable {
    @FunctionalInterface
    public interface Handler {
        Command answer(Command request, Values fields);
    }

    /** Responds exactly once, now or later. */
    @FunctionalInterface
    public interface SlowHandler {
        void answer(Command request, Values fields, Consumer<Command> response);
    }

    private final Map<CommandType, Handler> handlers = new EnumMap<>(CommandType.class);
    private final Map<CommandType, SlowHandler> slowHandlers = new EnumMap<>(CommandType.class);
    private final Set<CommandType> reads = EnumSet.noneOf(CommandType.class);
    private final Runnable onConfigurationChange;

    public CommandTable(Runnable onConfigurationChange) {
        this.onConfigurationChange = onConfigurationChange;
    }

    /** A command that changes nothing, so that it may be published or aggregated. */
    public void query(CommandType type, Handler handler) {
        reads.add(type);
        on(type, handler);
    }

    public void read(CommandType type, Supplier<Values> values) {
        query(type, (request, _) -> request.reply(values.get()));
    }

    /** A change of configuration. The writer gives a {@link ResponseCode}, and may amend the fields that are echoed. */
    public void write(CommandType type, ToIntFunction<Values> writer) {
        on(type, (request, fields) -> {
            int code = writer.applyAsInt(fields);
            if (code != ResponseCode.SUCCESS && code != ResponseCode.NEAREST_VALUE) {
                return request.refuse(code);
            }
            onConfigurationChange.run();
            return type.response(code, fields);
        });
    }

    /** A command without a result. */
    public void act(CommandType type, Runnable action) {
        on(type, (request, fields) -> {
            action.run();
            return request.reply(fields);
        });
    }

    public void on(CommandType type, Handler handler) {
        handlers.put(type, handler);
    }

    public void slow(CommandType type, SlowHandler handler) {
        slowHandlers.put(type, handler);
    }

    public boolean isQuery(int number) {
        return reads.contains(CommandType.of(number));
    }

    public void answer(Command request, Consumer<Command> response) {
        SlowHandler slow = slowHandlers.get(request.type());
        if (slow == null) {
            response.accept(answerAtOnce(request));
        } else {
            request.values()
                    .ifPresentOrElse(
                            fields -> slow.answer(request, fields, response),
                            () -> response.accept(request.refuseAsUnreadable()));
        }
    }

    /** Knows nothing of the slow commands. */
    public Command answerAtOnce(Command request) {
        Handler handler = handlers.get(request.type());
        return handler == null
                ? request.refuse(ResponseCode.NOT_IMPLEMENTED)
                : request.answer(fields -> handler.answer(request, fields));
    }
}
