package org.fieldwave.upper.wirelesshart.manager;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.network.Session;

/** Writes one of the manager's stored records: a version, then fields, most significant octet first. */
final class RecordWriter {
    static final int VERSION = 1;

    private final OctetWriter out = new OctetWriter().u8(VERSION);

    RecordWriter wide(long value) {
        out.bigEndian(Long.BYTES, value);
        return this;
    }

    RecordWriter number(int value) {
        out.bigEndian(Integer.BYTES, value);
        return this;
    }

    RecordWriter flag(boolean value) {
        out.u8(value ? 1 : 0);
        return this;
    }

    RecordWriter text(String value) {
        return octets(value.getBytes(StandardCharsets.UTF_8));
    }

    RecordWriter key(Key key) {
        return octets(key.reveal());
    }

    RecordWriter session(Session session) {
        return key(session.key()).wide(session.ownCounter()).wide(session.peerCounter());
    }

    RecordWriter command(Command request) {
        return number(request.number()).octets(request.data());
    }

    <T> RecordWriter list(Collection<T> items, Consumer<T> item) {
        out.u16be(items.size());
        items.forEach(item);
        return this;
    }

    <T> RecordWriter optional(Optional<T> value, Consumer<T> item) {
        return list(value.stream().toList(), item);
    }

    byte[] toByteArray() {
        return out.toByteArray();
    }

    RecordWriter octets(byte[] octets) {
        out.u16be(octets.length).octets(octets);
        return this;
    }
}
