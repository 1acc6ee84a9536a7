package org.fieldwave.upper.wirelesshart.manager;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.mac.node.Host;

/**
 * Limits the transactions that are open through any one router. After a failure, dozens of devices may be reached by one
 * slow link. If all were sent to at once, they would time out, and their retries would choke that link for good.
 */
final class Window {
    private static final int MOST_OPEN = 6;
    private static final long BOTTLENECK_LASTS_NS = 120_000_000_000L;

    private final Host host;
    private final Mesh mesh;
    private final Map<Member, List<Integer>> routersOfOpen = new HashMap<>();
    private final Map<Integer, Integer> openThrough = new HashMap<>();
    private final Map<Integer, Long> bottleneckUntilNs = new HashMap<>();
    private final Set<Member> waiting = new LinkedHashSet<>();
    private boolean opened;

    Window(Host host, Mesh mesh) {
        this.host = host;
        this.mesh = mesh;
    }

    /** Whether a transaction with the member may begin. If not, it waits for {@link #takeAdmissible}. */
    boolean admits(Member member) {
        List<Integer> full = fullRoutersTo(member);
        full.forEach(router -> bottleneckUntilNs.put(router, host.nowNs() + BOTTLENECK_LASTS_NS));
        if (!full.isEmpty()) {
            waiting.add(member);
        }
        return full.isEmpty();
    }

    void open(Member member) {
        close(member);
        List<Integer> routers = routersTo(member);
        routersOfOpen.put(member, routers);
        routers.forEach(router -> openThrough.merge(router, 1, Integer::sum));
    }

    void close(Member member) {
        Optional.ofNullable(routersOfOpen.remove(member)).ifPresent(routers -> {
            routers.forEach(router -> openThrough.merge(router, -1, Integer::sum));
            opened = true;
        });
    }

    /** Whether a transaction has ended since {@link #takeAdmissible} was last called. */
    boolean hasOpened() {
        return opened;
    }

    /** Those that were waiting, and need not any more. */
    List<Member> takeAdmissible() {
        opened = false;
        List<Member> free = waiting.stream()
                .filter(member -> fullRoutersTo(member).isEmpty())
                .toList();
        free.forEach(waiting::remove);
        return free;
    }

    boolean isBottleneck(Member router) {
        return host.nowNs() < bottleneckUntilNs.getOrDefault(router.nickname, Long.MIN_VALUE);
    }

    private List<Integer> fullRoutersTo(Member member) {
        return routersTo(member).stream()
                .filter(router -> openThrough.getOrDefault(router, 0) >= MOST_OPEN)
                .toList();
    }

    /** Without the access point. A device that is joining is reached through its proxy. */
    private List<Integer> routersTo(Member member) {
        List<Integer> route =
                member.isOperational() || !member.isPresent() ? member.route : mesh.get(member.proxy).route;
        return route.stream().skip(1).filter(hop -> hop != member.nickname).toList();
    }
}
