package org.fieldwave.upper.isa100.analyser;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.object.Values;

/** What one subnet's messages give away: keys, addresses, tags and links. */
final class Lessons {
    private static final int MOST_REMEMBERED = 8192;

    final KnownJoinKeys joinKeys;
    final KeyList sessionKeys;

    private final LinkCheck link;
    private final Map<Place, LinkRow> links = new BoundedMap<>(MOST_REMEMBERED);
    private final Map<Long, String> tags = new BoundedMap<>(MOST_REMEMBERED);

    private record Place(long address, int slot) {}

    Lessons(LinkCheck link, KnownJoinKeys joinKeys, List<Key> givenSessionKeys) {
        this.link = link;
        this.joinKeys = joinKeys;
        sessionKeys = new KeyList(givenSessionKeys);
    }

    Optional<String> tag(long eui64) {
        return Optional.ofNullable(tags.get(eui64));
    }

    /** The links that a node was seen to be given, and not to lose. */
    List<LinkRow> links(long address) {
        return links.entrySet().stream()
                .filter(each -> each.getKey().address == address)
                .map(Map.Entry::getValue)
                .sorted(Comparator.comparingInt(LinkRow::slot))
                .toList();
    }

    /** An empty row is a deletion. */
    void onLinkWritten(long address, int slot, Optional<LinkRow> row) {
        links.compute(new Place(address, slot), (_, _) -> row.orElse(null));
    }

    void onRequest(Object value) {
        switch (value) {
            case Join.Request request -> tags.put(request.eui64(), request.tag());
            case NeighborRow neighbor -> link.learnEui64(neighbor.address(), neighbor.eui64());
            case Values.SessionRow session -> sessionKeys.learn(session.toKey());
            case Provisioning.TargetKey target -> joinKeys.learn(target.toKey());
            default -> {}
        }
    }

    void onAnswer(Object arguments, Object result) {
        if (arguments instanceof Join.SecurityRequest request && result instanceof Join.SecurityResponse response) {
            joinKeys.keyOf(request)
                    .flatMap(key -> new JoinSecret(key, request, response.challenge()).open(response))
                    .ifPresent(keys -> {
                        link.keys.learn(keys.link());
                        sessionKeys.learn(keys.session());
                    });
        } else if (arguments instanceof Join.Request request && result instanceof Join.Response response) {
            link.learnEui64(response.address(), request.eui64());
        }
    }
}
