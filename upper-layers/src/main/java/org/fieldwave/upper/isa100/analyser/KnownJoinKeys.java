package org.fieldwave.upper.isa100.analyser;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.isa100.frame.LinkSeal;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;

/** The join keys to try, in any subnet: the user's, those that devices were seen to be provisioned with, and the global key. */
final class KnownJoinKeys {
    private final List<Key> given;
    private final KeyList provisioned = new KeyList(List.of());

    KnownJoinKeys(List<Key> given) {
        this.given = given;
    }

    void learn(Key key) {
        provisioned.learn(key);
    }

    /** Devices often share a key, so what one was given is tried on all. */
    Optional<Key> keyOf(Join.SecurityRequest request) {
        Predicate<Key> fits = key -> JoinSecret.isAuthentic(request, key);
        return Stream.concat(given.stream(), Stream.of(LinkSeal.GLOBAL_KEY))
                .filter(fits)
                .findFirst()
                .or(() -> provisioned.first(ccm -> Optional.of(ccm.key()).filter(fits)));
    }

    Mic check(Join.SecurityRequest request) {
        return keyOf(request).isPresent() ? Mic.OK : given.isEmpty() ? Mic.NO_KEY : Mic.BAD;
    }
}
