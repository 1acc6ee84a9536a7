package org.fieldwave.upper.wirelesshart.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;

/** The order of the fields in a request or a response. Octets beyond them, which later revisions add, are kept. */
record Layout(List<Part> parts) {
    static Layout of(Part... parts) {
        return new Layout(List.of(parts));
    }

    Layout then(Part... more) {
        return new Layout(Stream.concat(parts.stream(), Stream.of(more)).toList());
    }

    /** Empty if the data is too short, which the reader then tells, or a code is not one of its enum's. */
    Optional<Values> read(OctetReader in) {
        Values values = new Values();
        if (!readParts(in, values) || !in.ok()) {
            return Optional.empty();
        }
        return Optional.of(in.remaining() > 0 ? values.set(Field.EXTRA, in.rest()) : values);
    }

    private boolean readParts(OctetReader in, Values values) {
        boolean optional = false;
        boolean valid = true;
        for (Part part : parts) {
            switch (part) {
                case Part.Mark _ -> optional = true;
                case Field<?> field -> {
                    if (optional && in.remaining() < Math.max(field.format().octets(), 1)) {
                        return valid;
                    }
                    valid &= field.read(in, values);
                }
                case Part.Entries list -> valid &= readEntries(list, in, values);
            }
        }
        return valid;
    }

    private static boolean readEntries(Part.Entries list, OctetReader in, Values values) {
        Field<Integer> counted = list.count();
        int count = counted != null
                ? values.get(counted)
                : in.remaining() / list.entry().fixedOctets();
        List<Values> entries = new ArrayList<>();
        boolean valid = true;
        while (entries.size() < count && in.ok()) {
            entries.add(new Values());
            valid &= list.entry().readParts(in, entries.getLast());
        }
        values.entries(entries);
        return valid;
    }

    private int fixedOctets() {
        return fields().mapToInt(field -> field.format().octets()).sum();
    }

    Stream<Field<?>> fields() {
        return parts.stream().<Field<?>>mapMulti((part, sink) -> {
            if (part instanceof Field<?> field) {
                sink.accept(field);
            }
        });
    }

    void write(Values values, OctetWriter out) {
        for (Part part : parts) {
            if (part instanceof Part.Entries list && list.count() != null) {
                values.set(list.count(), values.entries().size());
            }
        }
        boolean optional = false;
        for (Part part : parts) {
            switch (part) {
                case Part.Mark _ -> optional = true;
                case Field<?> field -> {
                    if (optional && values.find(field).isEmpty()) {
                        return;
                    }
                    field.write(values, out);
                }
                case Part.Entries list ->
                    values.entries().forEach(entry -> list.entry().write(entry, out));
            }
        }
    }

    Fields describe(Values values, boolean showKeys) {
        Fields described = new Fields();
        for (Part part : parts) {
            switch (part) {
                case Part.Mark _ -> {}
                case Field<?> field -> field.describe(values, described, showKeys);
                case Part.Entries list ->
                    described.put(
                            list.name(),
                            values.entries().stream()
                                    .map(entry -> list.entry().describe(entry, showKeys))
                                    .toList());
            }
        }
        Field.EXTRA.describe(values, described, showKeys);
        return described;
    }
}
