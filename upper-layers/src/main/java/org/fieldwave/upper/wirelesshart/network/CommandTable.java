package org.fieldwave.upper.wirelesshart.network;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;

/** The commands that a node answers, and who may send each. A handler turns the request's fields into the response's. */
public final class CommandTable {
    /** The first of the codes that each command gives its own meaning. */
    public static final int TABLE_FULL = 65;

    /** Who is asking, from the least trusted to the most. */
    public enum Access {
        ANY_PEER,
        MAINTENANCE_PORT,
        MANAGER
    }

    private record Entry(Access access, ToIntFunction<Values> handler) {}

    private final Map<CommandType, Entry> entries = new EnumMap<>(CommandType.class);

    /** Adds a command that anybody with a session may send, and that cannot fail. */
    public void read(CommandType type, Consumer<Values> handler) {
        write(type, Access.ANY_PEER, handler);
    }

    /** Adds a command that cannot fail. */
    public void write(CommandType type, Access access, Consumer<Values> handler) {
        attempt(type, access, values -> {
            handler.accept(values);
            return ResponseCode.SUCCESS;
        });
    }

    /** Adds a command whose handler returns the response code. */
    public void attempt(CommandType type, Access access, ToIntFunction<Values> handler) {
        entries.put(type, new Entry(access, handler));
    }

    /** Adds a command that writes one number, within a range. */
    public void writeNumber(
            CommandType type, Access access, Field<Integer> field, int min, int max, IntConsumer setter) {
        attempt(type, access, values -> {
            int number = values.get(field);
            if (number < min || number > max) {
                return number < min ? ResponseCode.TOO_SMALL : ResponseCode.TOO_LARGE;
            }
            setter.accept(number);
            return ResponseCode.SUCCESS;
        });
    }

    /** Adds a command that reads a table, from an index, at most {@code most} entries at a time. */
    public void readPages(CommandType type, int most, Function<Values, List<Values>> table) {
        read(type, values -> page(values, most, table.apply(values)));
    }

    /** Fills in the entries that a request's index and count ask for, and the total. */
    public static Values page(Values values, int most, List<Values> all) {
        int from = Math.min(
                all.size(),
                values.find(Field.INDEX).or(() -> values.find(Field.LONG_INDEX)).orElse(0));
        int count = Math.min(most, values.find(Field.COUNT).orElse(most));
        return values.set(Field.TOTAL, Math.min(all.size(), 0xFF))
                .set(Field.LONG_TOTAL, all.size())
                .entries(all.subList(from, Math.min(all.size(), from + count)));
    }

    /** The code for a command that names an entry, by whether there was one. */
    public static int found(boolean found) {
        return found ? ResponseCode.SUCCESS : ResponseCode.INVALID_SELECTION;
    }

    public Command execute(Command request, Access asker) {
        Entry entry = entries.get(request.type());
        if (entry == null) {
            return request.refuse(ResponseCode.NOT_IMPLEMENTED);
        }
        if (asker.compareTo(entry.access) < 0) {
            return request.refuse(ResponseCode.ACCESS_RESTRICTED);
        }
        return request.answer(values -> {
            int code = entry.handler.applyAsInt(values);
            return code == ResponseCode.SUCCESS ? request.reply(values) : request.refuse(code);
        });
    }
}
