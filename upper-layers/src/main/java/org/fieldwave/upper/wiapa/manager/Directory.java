package org.fieldwave.upper.wiapa.manager;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.upper.wiapa.node.DeviceSpec;
import org.fieldwave.upper.wiapa.packet.Message;

/** The devices that may join, and where each one is. It is also the security manager: it alone holds their join keys. */
final class Directory {
    /** One provisioned device. */
    static final class Entry {
        final DeviceSpec spec;
        /** {@link Address#NONE} while it is not in the network. */
        int address = Address.NONE;

        List<Message.ObjectList.Item> objects = List.of();
        boolean powerLow;
        private long lastRequestAsn = -1;
        private long lastChallenge;

        Entry(DeviceSpec spec) {
            this.spec = spec;
        }

        String tag() {
            return spec.tag();
        }

        boolean isPresent() {
            return address != Address.NONE;
        }
    }

    private final Map<Long, Entry> byEui64 = new LinkedHashMap<>();
    /** An address names its last holder until it has a new one, since that one's values may still arrive. */
    private final Map<Integer, Entry> byAddress = new HashMap<>();

    Directory(List<DeviceSpec> devices) {
        devices.forEach(spec -> byEui64.put(spec.eui64(), new Entry(spec)));
    }

    Optional<Entry> withEui64(long eui64) {
        return Optional.ofNullable(byEui64.get(eui64));
    }

    /** Tags match in any letter case. */
    Optional<Entry> present(String tag) {
        return byEui64.values().stream()
                .filter(each -> each.isPresent() && each.tag().equalsIgnoreCase(tag))
                .findFirst();
    }

    Optional<Entry> lastAt(int address) {
        return Optional.ofNullable(byAddress.get(address));
    }

    Optional<Entry> at(int address) {
        return lastAt(address).filter(entry -> entry.address == address);
    }

    String nameOf(int address) {
        return address == Address.GATEWAY
                ? "the gateway"
                : lastAt(address).map(Entry::tag).orElse(Address.format(address));
    }

    /** The device, if the request proves its join key and was made lately. */
    Optional<Entry> authenticate(Message.Join join, long oldestAsn, long nowAsn) {
        AssociationRequest request = join.request();
        return withEui64(join.eui64())
                .filter(entry -> request.asn() >= Math.max(oldestAsn, entry.lastRequestAsn) && request.asn() <= nowAsn)
                .filter(entry -> request.isProvenBy(entry.spec.joinKey(), join.eui64()));
    }

    /** Takes note of an authentic request. False if it has been seen before. */
    boolean isFirstUse(Entry entry, AssociationRequest request) {
        boolean first = request.asn() != entry.lastRequestAsn || request.challenge() != entry.lastChallenge;
        entry.lastRequestAsn = request.asn();
        entry.lastChallenge = request.challenge();
        return first;
    }

    void place(Entry entry, int address) {
        vacate(held -> held == address);
        entry.address = address;
        byAddress.put(address, entry);
    }

    void vacate(IntPredicate addresses) {
        byEui64.values().stream()
                .filter(each -> addresses.test(each.address))
                .forEach(each -> each.address = Address.NONE);
    }
}
