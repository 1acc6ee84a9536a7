package org.fieldwave.upper.autbus.layer;

import java.util.Collection;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Result;

/** The MAC or the IP mapping table (9.2.2.5): entries by NETWORKID, with the four operations on them. */
final class MappingTable<E> {
    private static final int MAX_ENTRIES = 4096;

    private final DataType<E> type;
    private final Function<E, NetworkId> keyOf;
    private final NavigableMap<NetworkId, E> entries = new TreeMap<>();

    MappingTable(DataType<E> type, Function<E, NetworkId> keyOf) {
        this.type = type;
        this.keyOf = keyOf;
    }

    Collection<E> entries() {
        return entries.values();
    }

    Optional<E> find(NetworkId id) {
        return Optional.ofNullable(entries.get(id));
    }

    /** Enters a new entry, or replaces one. The predicate has the last word. */
    Result<byte[]> put(byte[] body, boolean mustExist, Predicate<E> admit) {
        E entry =
                type.decode(body).filter(each -> keyOf.apply(each).isUnicast()).orElse(null);
        if (entry == null) {
            return Result.failed(AppStatus.ERR_INVALIDPARA);
        }
        boolean exists = entries.containsKey(keyOf.apply(entry));
        if (mustExist && !exists) {
            return Result.failed(AppStatus.ERR_NOTEXIST);
        }
        if ((!exists && entries.size() == MAX_ENTRIES) || !admit.test(entry)) {
            return Result.failed(AppStatus.FAILED);
        }
        entries.put(keyOf.apply(entry), entry);
        return Result.bare(AppStatus.SUCCESS);
    }

    Result<byte[]> delete(byte[] body) {
        return Result.bare(NetworkId.TYPE
                .decode(body)
                .map(id -> entries.remove(id) == null ? AppStatus.ERR_NOTEXIST : AppStatus.SUCCESS)
                .orElse(AppStatus.ERR_INVALIDPARA));
    }

    /** The operator brings an entry up to date before it is given out. */
    Result<byte[]> query(byte[] body, UnaryOperator<E> refresh) {
        return NetworkId.TYPE
                .decode(body)
                .map(id -> find(id).map(entry -> Result.of(type.encode(refresh.apply(entry))))
                        .orElse(Result.failed(AppStatus.ERR_NOTEXIST)))
                .orElse(Result.failed(AppStatus.ERR_INVALIDPARA));
    }
}
