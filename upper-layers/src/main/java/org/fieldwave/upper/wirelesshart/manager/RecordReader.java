package org.fieldwave.upper.wirelesshart.manager;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.network.Session;

/** Reads the fields that {@link RecordWriter} wrote, in the same order. */
final class RecordReader {
    private final OctetReader in;

    RecordReader(byte[] record) {
        in = OctetReader.of(record);
        if (in.u8() != RecordWriter.VERSION) {
            throw new InputException("the manager's state was written by a later release; use that one");
        }
    }

    long wide() {
        return in.bigEndian(Long.BYTES);
    }

    int number() {
        return (int) in.bigEndian(Integer.BYTES);
    }

    boolean flag() {
        return in.u8() != 0;
    }

    String text() {
        return new String(octets(), StandardCharsets.UTF_8);
    }

    Key key() {
        return Key.of(octets());
    }

    Session session() {
        return NetworkState.session(key(), wide(), wide());
    }

    Command command() {
        return Command.request(number(), octets());
    }

    <T> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        for (int left = in.u16be(); left > 0; left--) {
            items.add(item.get());
        }
        return items;
    }

    <T> Optional<T> optional(Supplier<T> item) {
        return list(item).stream().findFirst();
    }

    byte[] octets() {
        return in.octets(in.u16be());
    }
}
