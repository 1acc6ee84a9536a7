package org.fieldwave.upper.wirelesshart.command;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The fields of a command, or of one entry of its list, each of the type that its {@link Field} names. */
public final class Values {
    private final Map<Field<?>, Object> values = new HashMap<>();
    private List<Values> entries = List.of();

    public static <T> Values of(Field<T> field, T value) {
        return new Values().set(field, value);
    }

    public <T> Values set(Field<T> field, T value) {
        values.put(field, value);
        return this;
    }

    /** For a field that the layout requires. */
    public <T> T get(Field<T> field) {
        return find(field).orElseThrow(() -> new IllegalStateException("no value for " + field));
    }

    /** For a field that a sender may leave out. */
    public <T> Optional<T> find(Field<T> field) {
        return Optional.ofNullable(values.get(field)).map(field.format()::cast);
    }

    /** The command's list. Its count, if the layout has one, follows from this. */
    public Values entries(List<Values> list) {
        entries = List.copyOf(list);
        return this;
    }

    /** A list whose entries have one field. */
    public <T> Values entries(Field<T> field, List<T> list) {
        return entries(list.stream().map(value -> of(field, value)).toList());
    }

    public List<Values> entries() {
        return entries;
    }

    /** One field of each entry. */
    public <T> List<T> each(Field<T> field) {
        return entries.stream().map(entry -> entry.get(field)).toList();
    }

    /** Takes over another's fields, but not its list. */
    public Values setAll(Values other) {
        values.putAll(other.values);
        return this;
    }
}
