package org.fieldwave.runtime.sim.world;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.fieldwave.mac.security.Key;

/** A scenario's join keys: {@code join_key} and {@code join_keys} in its protocol's table, and a node's own. */
public final class JoinKeys {
    /** For simulations only: it is printed here for anybody to read. */
    public static final Key EXAMPLE = Key.parse("00112233445566778899aabbccddeeff");

    private final Key common;
    private final Map<Station, Key> individual = new HashMap<>();

    /** Reads the table of this name. A run on a radio is warned if it is left with the example key. */
    public JoinKeys(World world, String protocol, Key example) {
        Settings table = world.scenario().table(protocol);
        common = read(table, "join_key").orElse(example);
        for (Station station : world.stations()) {
            read(table.table("join_keys"), station.name()).ifPresent(key -> individual.put(station, key));
        }
        world.joinKeys().add(common);
        world.joinKeys().addAll(individual.values());
        if (world.isLive() && common.equals(example)) {
            world.options()
                    .notes()
                    .accept("the join key is the example's, which anybody can read; set " + protocol + ".join_key");
        }
    }

    /** The key that the manager expects of each address, given how a station's address is made. */
    public LongFunction<Key> expected(ToLongFunction<Station> addressOf) {
        Map<Long, Key> byAddress = new HashMap<>();
        individual.forEach((station, key) -> byAddress.put(addressOf.applyAsLong(station), key));
        return address -> byAddress.getOrDefault(address, common);
    }

    /** The key that a device was provisioned with: the expected one, unless its node gives another. */
    public Key heldBy(Station device) {
        return read(device.settings(), "join_key").orElse(individual.getOrDefault(device, common));
    }

    private static Optional<Key> read(Settings table, String name) {
        return table.has(name) ? Optional.of(table.parsed(name, Key::parse)) : Optional.empty();
    }
}
