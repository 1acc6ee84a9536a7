package org.fieldwave.upper.wirelesshart.manager;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.jspecify.annotations.Nullable;

/**
 * A manager, active or standing by (8.8.3). Managers share one store, and whichever finds the post empty takes it, with
 * every key, counter and link as the last one left them.
 */
public final class ManagerNode {
    private static final long WATCH_PERIOD_NS = 100_000_000;

    /**
     * How the network stands.
     *
     * @param busiestShare of its slots, the most that any node has links in
     * @param droppedPackets forged, malformed or forbidden ones
     */
    public record Figures(int mostHops, int withTwoParents, double busiestShare, long droppedPackets) {}

    /** A host whose timers can all be stopped at once. */
    private final class Term implements Host {
        private boolean over;

        @Override
        public long nowNs() {
            return host.nowNs();
        }

        @Override
        public Timer newTimer(Runnable action) {
            return host.newTimer(() -> {
                if (!over) {
                    action.run();
                }
            });
        }

        @Override
        public RandomGenerator random() {
            return host.random();
        }
    }

    private final Host host;
    private final Backbone backbone;
    private final ManagerConfig config;
    private final StateStore store;
    private final Consumer<String> notes;
    private Term term = new Term();
    private boolean stopped;
    private @Nullable ActiveManager active;

    /** {@code notes} takes what a user should know, such as why a load was refused. */
    public ManagerNode(Host host, Backbone backbone, ManagerConfig config, StateStore store, Consumer<String> notes) {
        this.host = host;
        this.backbone = backbone;
        this.config = config;
        this.store = store;
        this.notes = notes;
        host.every(WATCH_PERIOD_NS, this::watch);
    }

    /** Empty on standby. */
    public Optional<Figures> figures() {
        return Optional.ofNullable(active).map(ActiveManager::figures);
    }

    /** Stops for good, without a last word to the store. */
    public void stop() {
        stopped = true;
        resign();
    }

    private void resign() {
        if (active != null) {
            active = null;
            term.over = true;
            backbone.unplugManager();
        }
    }

    private void watch() {
        if (active != null && backbone.gateway().filter(active::serves).isEmpty()) {
            resign();
        }
        if (!stopped && backbone.manager().isEmpty() && backbone.gateway().isPresent()) {
            term = new Term();
            active = new ActiveManager(term, backbone, config, store, notes);
            backbone.plug(active);
            active.resume();
        }
    }
}
