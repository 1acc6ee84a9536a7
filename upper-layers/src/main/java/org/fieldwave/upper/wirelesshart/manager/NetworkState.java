package org.fieldwave.upper.wirelesshart.manager;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.network.Session;

/** What the manager holds for the network as a whole: its identity, its common keys, and who may join. */
final class NetworkState {
    static final int LIST_CAPACITY = 2000;
    static final int DEFAULT_REQUESTS_PER_10_S = 10;

    final long epoch;
    final int networkId;
    final ChannelMap channels;
    Key key;
    Optional<Key> nextKey = Optional.empty();

    /** When the next key takes over, or else when the last one did. */
    long keyChangeAsn;

    Session broadcasts;
    Key gatewayBroadcastKey;
    final Policy policy;

    /** What hosts have set. It outlasts a restart of the network. */
    static final class Policy {
        /** These two apply from the network's next start. */
        OptionalInt networkId = OptionalInt.empty();

        Optional<ChannelMap> channels = Optional.empty();
        String tag = "";
        Codes.AccessMode accessMode = Codes.AccessMode.OPEN;
        final Set<Long> whitelist = new TreeSet<>();
        final Set<Long> blacklist = new TreeSet<>();
        int constraintFlags;
        int requestsPer10s = DEFAULT_REQUESTS_PER_10_S;

        /** Whether a host has set this one of the network flags (command 845). */
        boolean wants(int flag) {
            return (constraintFlags & flag) != 0;
        }

        /** In lockdown, only devices that have been members before may join. */
        boolean admits(long uniqueId, boolean known) {
            return switch (accessMode) {
                case OPEN -> true;
                case WHITELIST -> whitelist.contains(uniqueId);
                case BLACKLIST -> !blacklist.contains(uniqueId);
                case WHITELIST_AND_BLACKLIST -> whitelist.contains(uniqueId) && !blacklist.contains(uniqueId);
                case LOCKDOWN -> known && !blacklist.contains(uniqueId);
            };
        }
    }

    NetworkState(
            long epoch,
            int networkId,
            ChannelMap channels,
            Key key,
            Session broadcasts,
            Key gatewayBroadcastKey,
            Policy policy) {
        this.epoch = epoch;
        this.networkId = networkId;
        this.channels = channels;
        this.key = key;
        this.broadcasts = broadcasts;
        this.gatewayBroadcastKey = gatewayBroadcastKey;
        this.policy = policy;
    }

    /** The ASN starts again from 0 with each epoch, and is half of every link nonce, so each has keys of its own. */
    static NetworkState fresh(long epoch, ManagerConfig config, Policy policy, RandomGenerator random) {
        return new NetworkState(
                epoch,
                policy.networkId.orElse(config.networkId()),
                policy.channels.orElse(config.channels()),
                Key.random(random),
                newSession(random),
                Key.random(random),
                policy);
    }

    /** The manager counts from 1, and a device from 0. */
    static Session newSession(RandomGenerator random) {
        return session(Key.random(random), 1, 0);
    }

    /** With the nonce history that 9.2.1 asks of a large network. */
    static Session session(Key key, long ownCounter, long peerCounter) {
        return new Session(key, ownCounter, peerCounter, 256);
    }
}
