package org.fieldwave.upper.isa100.node;

import java.util.Optional;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Result;
import org.fieldwave.upper.store.StateStore;
import org.jspecify.annotations.Nullable;

/** Holds a device's provisioning (the DPO). A blank one takes it over the air, once, and keeps it through a loss of power. */
public final class ProvisioningObject {
    private static final String RECORD = "provisioning";
    private static final int RECORD_VERSION = 1;
    private static final int BROADCAST_PAN = 0xFFFF;

    private final StateStore store;
    private Provisioning current;
    private boolean blank;
    private int writtenChannels;
    private @Nullable Key writtenKey;

    private ProvisioningObject(Provisioning current, boolean blank, StateStore store) {
        this.current = current;
        this.blank = blank;
        this.store = store;
    }

    /** Of a device that was provisioned before it was switched on. */
    public static ProvisioningObject holding(Provisioning given) {
        return new ProvisioningObject(given, false, StateStore.inMemory());
    }

    /** Holds what the store has and, failing that, what the factory gave it to find a provisioner with. */
    public static ProvisioningObject open(StateStore store, Provisioning factory) {
        Optional<Provisioning> stored = store.read(RECORD).map(ProvisioningObject::read);
        return new ProvisioningObject(stored.orElse(factory), stored.isEmpty(), store);
    }

    Provisioning current() {
        return current;
    }

    boolean isBlank() {
        return blank;
    }

    /** Forgets what an unfinished provisioning wrote, so that two are never mixed. */
    void beginSession() {
        writtenChannels = current.channelMap();
        writtenKey = null;
    }

    Apdu serve(Item item, Apdu request) {
        if (!blank) {
            return request.answer(Result.ACCESS_DENIED);
        }
        switch (request.value(item.valueType()).orElse(null)) {
            case Provisioning.TargetChannels(int map)
            when map != 0 && (map & ~current.channelMap()) == 0 -> writtenChannels = map;
            case Provisioning.TargetKey key when key.encryptedBy() == 0 -> writtenKey = key.toKey();
            case Provisioning.TargetSubnet(int subnet)
            when writtenKey != null && subnet > Provisioning.DEFAULT_SUBNET && subnet < BROADCAST_PAN ->
                commit(new Provisioning(subnet, writtenChannels, writtenKey));
            case null, default -> {
                return request.answer(Result.INVALID_VALUE);
            }
        }
        return request.answer(Result.SUCCESS);
    }

    private void commit(Provisioning written) {
        store.write(
                RECORD,
                new OctetWriter()
                        .u8(RECORD_VERSION)
                        .u16be(written.subnet())
                        .u16be(written.channelMap())
                        .octets(written.joinKey().reveal())
                        .toByteArray());
        current = written;
        blank = false;
    }

    private static Provisioning read(byte[] record) {
        OctetReader in = OctetReader.of(record);
        if (in.u8() != RECORD_VERSION) {
            throw new InputException("a device's provisioning was stored by a later release; use that one");
        }
        return new Provisioning(in.u16be(), in.u16be(), Key.of(in.octets(Key.OCTETS)));
    }
}
