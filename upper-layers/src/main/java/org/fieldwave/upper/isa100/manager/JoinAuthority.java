package org.fieldwave.upper.isa100.manager;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Result;

/**
 * The security manager's side of joins. The first request can be replayed, so it changes nothing; a device is admitted only on
 * requests that are signed with a key that the manager's own challenge went into. A repeated request gets the same answer.
 */
final class JoinAuthority {
    static final int MANAGEMENT_CONTRACT = 1;

    private static final int MOST_JOINS = 4096;

    /** One join, from its first request on. */
    private static final class Attempt {
        private final Join.SecurityRequest request;
        private final JoinSecret secret;
        private final JoinSecret.Keys keys;
        private int address = Address.NONE;

        Attempt(Join.SecurityRequest request, JoinSecret secret, JoinSecret.Keys keys) {
            this.request = request;
            this.secret = secret;
            this.keys = keys;
        }
    }

    private final int subnet;
    private final LongFunction<Key> joinKeys;
    private final RandomGenerator random;
    private final Counts<Event> counters;
    private final Consumer<String> notes;

    private final int linkKeyId;
    private final Key linkKey;
    private final Map<Long, Attempt> attempts = new BoundedMap<>(MOST_JOINS);
    private final Map<Long, Boolean> refused = new BoundedMap<>(MOST_JOINS);

    JoinAuthority(
            int subnet,
            LongFunction<Key> joinKeys,
            RandomGenerator random,
            Counts<Event> counters,
            Consumer<String> notes) {
        this.subnet = subnet;
        this.joinKeys = joinKeys;
        this.random = random;
        this.counters = counters;
        this.notes = notes;

        linkKeyId = random.nextInt(1, 0x100);
        linkKey = Key.random(random);
    }

    JoinSecret.Keys newKeys() {
        return new JoinSecret.Keys(linkKeyId, linkKey, Key.random(random));
    }

    Apdu onSecurityRequest(Apdu call, Join.SecurityRequest request) {
        Key joinKey = joinKeys.apply(request.eui64());
        if (!JoinSecret.isAuthentic(request, joinKey)) {
            return refuse(call, request.eui64(), "it has the wrong join key for subnet " + Octets.hex(subnet, 2));
        }
        Attempt attempt = attempts.get(request.eui64());
        if (attempt == null || !attempt.request.equals(request)) {
            attempt =
                    new Attempt(request, new JoinSecret(joinKey, request, JoinSecret.newChallenge(random)), newKeys());
            attempts.put(request.eui64(), attempt);
        }
        return call.answer(Result.SUCCESS, Apdu.encode(attempt.secret.respond(attempt.keys)));
    }

    /** {@code admit} is given the session key of a device that has proved itself, and returns its address. */
    Apdu onJoinRequest(Apdu call, Join.Request request, ToIntFunction<Key> admit) {
        Attempt attempt = attempts.get(request.eui64());
        if (attempt == null || !attempt.secret.isSigned(request) || request.subnet() != subnet) {
            return deny(call);
        }
        if (attempt.address == Address.NONE) {
            attempt.address = admit.applyAsInt(attempt.keys.session());
        }
        return call.answer(Result.SUCCESS, attempt.secret.sign(new Join.Response(attempt.address, Bytes.NONE)));
    }

    /** {@code grant} is given the address of the member that asks. */
    Apdu onContractRequest(Apdu call, Join.ContractRequest request, IntConsumer grant) {
        Attempt attempt = attempts.get(request.eui64());
        if (attempt == null || !attempt.secret.isSigned(request)) {
            return deny(call);
        }
        grant.accept(attempt.address);
        return call.answer(
                Result.SUCCESS, attempt.secret.sign(new Join.ContractResponse(MANAGEMENT_CONTRACT, Bytes.NONE)));
    }

    boolean confirms(long eui64, Join.Confirmation confirmation) {
        Attempt attempt = attempts.get(eui64);
        return attempt != null && attempt.secret.confirmation().equals(confirmation);
    }

    /** Denies the call, and tells the user once for each device. */
    Apdu refuse(Apdu call, long eui64, String reason) {
        if (refused.put(eui64, true) == null) {
            notes.accept("device " + Address.format(eui64) + " is refused: " + reason);
        }
        return deny(call);
    }

    private Apdu deny(Apdu call) {
        counters.add(Event.JOINS_REFUSED);
        return call.answer(Result.ACCESS_DENIED);
    }
}
