package org.fieldwave.upper.isa100.manager;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.link.Counters;
import org.fieldwave.mac.isa100.link.Counters.Event;
import org.fieldwave.mac.security.Key;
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

    /** Makes a member of a device that has proved itself. */
    @FunctionalInterface
    interface Admitter {
        Member admit(Member router, Join.Request request, Key sessionKey);
    }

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

    private final SubnetPlan subnet;
    private final RandomGenerator random;
    private final Counters counters;
    private final Consumer<String> notes;
    private final Admitter admitter;
    private final int linkKeyId;
    private final Key linkKey;
    private final Map<Long, Attempt> attempts = new BoundedMap<>(MOST_JOINS);
    private final Map<Long, Boolean> refused = new BoundedMap<>(MOST_JOINS);

    JoinAuthority(
            SubnetPlan subnet, RandomGenerator random, Counters counters, Consumer<String> notes, Admitter admitter) {
        this.subnet = subnet;
        this.random = random;
        this.counters = counters;
        this.notes = notes;
        this.admitter = admitter;
        linkKeyId = random.nextInt(1, 0x100);
        linkKey = Key.random(random);
    }

    JoinSecret.Keys newKeys() {
        return new JoinSecret.Keys(linkKeyId, linkKey, Key.random(random));
    }

    Apdu onSecurityRequest(Apdu call, Join.SecurityRequest request) {
        Key joinKey = subnet.joinKeys().apply(request.eui64());
        if (!JoinSecret.isAuthentic(request, joinKey)) {
            if (refused.put(request.eui64(), true) == null) {
                notes.accept("device " + Address.format(request.eui64()) + " is refused: it has the wrong join key");
            }
            return deny(call);
        }
        Attempt attempt = attempts.get(request.eui64());
        if (attempt == null || !attempt.request.equals(request)) {
            attempt =
                    new Attempt(request, new JoinSecret(joinKey, request, JoinSecret.newChallenge(random)), newKeys());
            attempts.put(request.eui64(), attempt);
        }
        return call.answer(Result.SUCCESS, Apdu.encode(attempt.secret.respond(attempt.keys)));
    }

    Apdu onJoinRequest(Member router, Apdu call, Join.Request request) {
        Attempt attempt = attempts.get(request.eui64());
        if (attempt == null || !attempt.secret.isSigned(request) || request.subnet() != subnet.subnet()) {
            return deny(call);
        }
        if (attempt.address == Address.NONE) {
            attempt.address =
                    admitter.admit(router, request, attempt.keys.session()).address();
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

    boolean confirms(Member member, Join.Confirmation confirmation) {
        Attempt attempt = attempts.get(member.party.eui64());
        return attempt != null && attempt.secret.confirmation().equals(confirmation);
    }

    private Apdu deny(Apdu call) {
        counters.add(Event.JOINS_REFUSED);
        return call.answer(Result.ACCESS_DENIED);
    }
}
