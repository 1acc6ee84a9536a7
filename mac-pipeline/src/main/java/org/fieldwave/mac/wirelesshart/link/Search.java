package org.fieldwave.mac.wirelesshart.link;

import java.util.Objects;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.jspecify.annotations.Nullable;

/** Gathers advertisements for a while, and picks the router to join through. */
final class Search {
    private static final int GOOD_LEVEL_DBM = -88;

    /** A router weaker than this is taken only by a node that has long heard nothing better. */
    static final int POOR_LEVEL_DBM = -94;

    private static final long PICKY_NS = 60_000_000_000L;
    private static final int DB_PER_PRIORITY = 5;
    private static final int ACCESS_POINT_PRIORITY = 1;
    private static final int ANY_ROUTER = -1;
    private static final int CYCLES_TO_GATHER = 2;

    /** Any longer, and a clock that has not yet learned its drift could miss the first join link. */
    private static final long LONGEST_GATHERING_NS = 8_000_000_000L;

    /** A router that was heard. */
    record Offer(int router, Advertisement advertisement, int levelDbm) {
        int cost() {
            return DB_PER_PRIORITY * advertisement.joinPriority() + Math.max(0, GOOD_LEVEL_DBM - levelDbm);
        }
    }

    private final Host host;
    private final Timer timer;
    private @Nullable Offer best;
    private long startNs;
    private int sought = ANY_ROUTER;
    private long earliestAsn;

    Search(Host host, Consumer<Offer> onChosen) {
        this.host = host;
        timer = host.newTimer(() -> onChosen.accept(Objects.requireNonNull(best)));
    }

    void restart() {
        restartFor(ANY_ROUTER, 0);
    }

    /** A node that keeps the network key must not be set back to a slot that it has used, or a nonce would repeat. */
    void restartFor(int router, long asn) {
        sought = router;
        earliestAsn = asn;
        timer.cancel();
        best = null;
        startNs = host.nowNs();
    }

    boolean wants(long router, long asn) {
        return (sought == ANY_ROUTER || sought == router) && asn >= earliestAsn;
    }

    void consider(Offer offer) {
        long nowNs = host.nowNs();
        if ((offer.levelDbm < POOR_LEVEL_DBM && nowNs - startNs < PICKY_NS) || !isUsable(offer.advertisement)) {
            return;
        }
        if (offer.router == sought || offer.cost() <= DB_PER_PRIORITY * ACCESS_POINT_PRIORITY) {
            timer.wakeAt(nowNs);
        } else if (best == null) {
            long gatheringNs = CYCLES_TO_GATHER * LinkLayer.longestCycleNs(offer.advertisement);
            timer.wakeAt(nowNs + Math.min(gatheringNs, LONGEST_GATHERING_NS));
        }
        if (best == null || offer.cost() < best.cost()) {
            best = offer;
        }
    }

    private static boolean isUsable(Advertisement advertisement) {
        long directions = advertisement.superframes().stream()
                .flatMap(superframe -> superframe.links().stream())
                .map(Advertisement.JoinLink::joinerTransmits)
                .distinct()
                .count();
        return directions == 2 && new ChannelMap(advertisement.channelMap()).isValid();
    }
}
