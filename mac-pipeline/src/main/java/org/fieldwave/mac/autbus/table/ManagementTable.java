package org.fieldwave.mac.autbus.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;

/** A node's parameters by index (6.3). Each layer enters its own; values are read when they are asked for. */
public final class ManagementTable {
    private record Entry(Supplier<Optional<byte[]>> reader, Function<byte[], LinkStatus> writer) {}

    private final Map<Integer, Entry> entries = new HashMap<>();

    /** Enters a parameter that cannot be changed through the table. */
    public <T> void show(int index, DataType<T> type, Supplier<T> value) {
        showIfPresent(index, type, () -> Optional.of(value.get()));
    }

    public void showNumber(int index, DataType<Long> type, LongSupplier value) {
        show(index, type, value::getAsLong);
    }

    /** Enters a parameter that does not always exist, such as one of a channel. */
    public <T> void showIfPresent(int index, DataType<T> type, Supplier<Optional<T>> value) {
        entries.put(index, new Entry(() -> value.get().map(type::encode), _ -> LinkStatus.DLMS_NOT_SUPPORT));
    }

    /** Enters a parameter that can be written. The setter returns false for a value that it refuses. */
    public <T> void offer(int index, DataType<T> type, Supplier<T> value, Predicate<T> setter) {
        entries.put(
                index,
                new Entry(
                        () -> Optional.of(type.encode(value.get())),
                        octets -> type.decode(octets)
                                .map(next -> setter.test(next) ? LinkStatus.DLMS_SUCCESS : LinkStatus.DLMS_ERR_PARA)
                                .orElse(LinkStatus.DLMS_ERR_DATA)));
    }

    public Outcome<byte[]> read(int index) {
        return Optional.ofNullable(entries.get(index))
                .flatMap(entry -> entry.reader.get())
                .map(octets -> Outcome.of(LinkStatus.DLMS_SUCCESS, octets))
                .orElse(Outcome.failed(LinkStatus.DLMS_DLME_NO_EXIST));
    }

    public LinkStatus write(int index, byte[] value) {
        Entry entry = entries.get(index);
        return entry == null ? LinkStatus.DLMS_DLME_NO_EXIST : entry.writer.apply(value);
    }
}
