package org.fieldwave.upper.wirelesshart.node;

import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.store.StateStore;

/**
 * What a device needs in order to join, and keeps through a loss of power.
 *
 * @param joinCounter the last one used; it must never repeat under one join key
 */
public record Provisioning(int networkId, Key joinKey, long joinCounter) {
    private static final String RECORD = "provisioning";

    /** What the store holds, or else this. A host's writes outlast a restart, but not a change of what the user gave. */
    Provisioning orStored(StateStore store) {
        return store.read(RECORD)
                .map(OctetReader::of)
                .map(in -> {
                    Provisioning given = read(in);
                    Provisioning stored = read(in);
                    boolean unchanged = given.networkId == networkId && given.joinKey.equals(joinKey);
                    return (unchanged ? stored : this).withCounter(Math.max(joinCounter, stored.joinCounter));
                })
                .orElse(this);
    }

    void save(StateStore store, Provisioning given) {
        store.write(RECORD, write(given.write(new OctetWriter())).toByteArray());
    }

    Provisioning withCounter(long counter) {
        return new Provisioning(networkId, joinKey, counter);
    }

    private OctetWriter write(OctetWriter out) {
        return out.u16be(networkId).octets(joinKey.reveal()).bigEndian(Integer.BYTES, joinCounter);
    }

    private static Provisioning read(OctetReader in) {
        return new Provisioning(in.u16be(), Key.of(in.octets(Key.OCTETS)), in.bigEndian(Integer.BYTES));
    }
}
