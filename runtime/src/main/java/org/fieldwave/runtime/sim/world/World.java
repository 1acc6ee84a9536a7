package org.fieldwave.runtime.sim.world;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.security.Key;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.store.FolderStore;
import org.fieldwave.upper.store.StateStore;

/** One run of a scenario, as its protocol and medium see it. */
public final class World implements Closeable {
    private static final String RUNS = "runs";
    private static final double MAX_PPM = 200;
    private static final long DEFAULT_DURATION_NS = 60_000_000_000L;
    private static final Instant SIMULATED_START = Instant.parse("2026-01-01T00:00:00Z");
    private static final long MAX_CLOCK_OFFSET_NS = 1_000_000_000;

    /** Something to do once the scenario has been found sound, such as opening a file or a port. */
    @FunctionalInterface
    public interface Opening {
        /** Returns what must be closed at the end. */
        Closeable open() throws IOException;
    }

    private final Settings scenario;
    private final RunOptions options;
    private final long seed;
    private final double loss;
    private final long durationNs;
    private final Instant start;
    private final SplittableRandom random;
    private final EventLoop loop = new EventLoop();
    private final Ledger ledger;
    private final Census census = new Census(loop);
    private final ValueTable gateway = new ValueTable(loop);
    private final Map<String, Station> stations = new LinkedHashMap<>();
    private final Map<String, Function<Settings, Runnable>> actions = new LinkedHashMap<>();
    private final List<Opening> openings = new ArrayList<>();
    private final Deque<Closeable> opened = new ArrayDeque<>();

    private final Set<Key> joinKeys = new LinkedHashSet<>();
    private Optional<Driver> driver = Optional.empty();

    public World(Settings scenario, List<String> roles, RunOptions options) {
        this.scenario = scenario;
        this.options = options;
        ledger = new Ledger(loop, isLive());
        seed = options.seed().orElse(scenario.integer("seed", 0, Integer.MAX_VALUE, 1));
        loss = options.loss().orElse(scenario.number("loss", 0, 1, 0));
        long plannedNs = scenario.durationNs("duration", DEFAULT_DURATION_NS);
        durationNs = options.duration().map(Duration::toNanos).orElse(isLive() ? Long.MAX_VALUE : plannedNs);
        start = isLive() ? Instant.now() : SIMULATED_START;
        random = new SplittableRandom(seed);
        double tolerancePpm = scenario.number("clock_tolerance_ppm", 0, MAX_PPM, 10);
        for (Placement placement : Placement.readAll(scenario, roles)) {
            double drawnPpm = tolerancePpm * (2 * random.nextDouble() - 1);
            Crystal crystal = new Crystal(
                    random.nextLong(MAX_CLOCK_OFFSET_NS),
                    placement.settings().number("clock_ppm", -MAX_PPM, MAX_PPM, drawnPpm));
            // On a real radio the clock drifts by itself, and keys must not follow from a seed.
            Station station = isLive()
                    ? new Station(stations.size(), placement, Crystal.PERFECT, loop, new SecureRandom())
                    : new Station(stations.size(), placement, crystal, loop, random.split());
            stations.put(station.name().toLowerCase(Locale.ROOT), station);
        }
        defineAction("fail", event -> station(event, "node")::powerDown);
        defineAction("return", event -> powerSwitch(station(event, "node")));
        options.live().stream()
                .flatMap(setup -> setup.nodes().stream())
                .filter(name -> find(name).isEmpty())
                .forEach(name -> {
                    throw new InputException(
                            "the scenario has no node called '" + name + "'; 'simulate --print' shows its nodes");
                });
    }

    /** The top of the file. A protocol's own settings go in the table of its name. */
    public Settings scenario() {
        return scenario;
    }

    public RunOptions options() {
        return options;
    }

    /** Whether this is a run on a real radio. */
    public boolean isLive() {
        return options.live().isPresent();
    }

    /** Whether a station runs in this process, as all do in a simulation. */
    public boolean isHere(Station station) {
        return options.live()
                .map(setup -> setup.nodes().stream().anyMatch(station.name()::equalsIgnoreCase))
                .orElse(true);
    }

    /** How long the run is to last. A live one has no end, unless the options give it one. */
    public long durationNs() {
        return durationNs;
    }

    /** Lets a radio's samples move time on. */
    public void driveBy(Driver samples) {
        driver = Optional.of(samples);
    }

    public Optional<Driver> driver() {
        return driver;
    }

    public long seed() {
        return seed;
    }

    /** The chance of losing each frame on each link, from the options or else the scenario. */
    public double loss() {
        return loss;
    }

    /** A stream of random numbers of the caller's own, fixed by the seed and the order of these calls. */
    public SplittableRandom newRandom() {
        return random.split();
    }

    /** The date and time. Every simulation starts at the same one. */
    public Instant utc() {
        return start.plusNanos(loop.nowNs());
    }

    /** The keys that the network admits devices by, which {@link JoinKeys} enters. */
    public Set<Key> joinKeys() {
        return joinKeys;
    }

    public EventLoop loop() {
        return loop;
    }

    public Ledger ledger() {
        return ledger;
    }

    public Census census() {
        return census;
    }

    /** Where the protocol's gateway posts values and takes setpoints. */
    public ValueTable gateway() {
        return gateway;
    }

    /** In the scenario's order, which is also the order of power-up. */
    public List<Station> stations() {
        return List.copyOf(stations.values());
    }

    public List<Station> stations(String role) {
        return stations.values().stream()
                .filter(station -> station.role().equals(role))
                .toList();
    }

    /** The one station that must have this role. */
    public Station only(String role) {
        List<Station> found = stations(role);
        if (found.isEmpty()) {
            throw scenario.error("node", "one node must have the role '" + role + "'");
        }
        if (found.size() > 1) {
            throw found.get(1).settings().error("role", "only one node may be the " + role);
        }
        return found.getFirst();
    }

    /** The station that a key names. */
    public Station station(Settings table, String key) {
        return station(table, key, table.text(key));
    }

    /** The station of a name that was found under a key. */
    public Station station(Settings table, String key, String name) {
        return find(name).orElseThrow(() -> table.error(key, "there is no node called '" + name + "'"));
    }

    /** Names match in any letter case. */
    public Optional<Station> find(String name) {
        return Optional.ofNullable(stations.get(name.toLowerCase(Locale.ROOT)));
    }

    /** Adds an {@code action} for {@code [[event]]} tables. The function reads the table, and returns what to do. */
    public void defineAction(String name, Function<Settings, Runnable> reader) {
        actions.put(name, reader);
    }

    public void onStart(Opening opening) {
        openings.add(opening);
    }

    /** Memory that outlives a loss of power: in a folder of this name if the user gave a place. Ask while building. */
    public Supplier<StateStore> newStore(String name) {
        AtomicReference<StateStore> store = new AtomicReference<>(StateStore.inMemory());
        options.stateFolder()
                .filter(_ -> find(name).map(this::isHere).orElse(true))
                .ifPresent(folder -> onStart(() -> {
                    FolderStore files = new FolderStore(
                            folder.resolve(name.toLowerCase(Locale.ROOT).replace('/', '+')));
                    store.set(files);
                    return files;
                }));
        return () -> Objects.requireNonNull(store.get());
    }

    /** Tells the user something, with the time. */
    public void note(String line) {
        if (ledger.isOpen()) {
            options.notes().accept(String.format(Locale.ROOT, "%.2f s: %s", loop.nowNs() / 1e9, line));
        }
    }

    /** Ends the building: sets the power-ups and events, and refuses what is left unread. */
    public void seal() {
        for (Station station : stations.values()) {
            loop.at(station.settings().durationNs("start", 0), powerSwitch(station));
        }
        for (Settings event : scenario.tables("event")) {
            Function<Settings, Runnable> reader = actions.get(event.oneOf("action", actions.keySet()));
            loop.at(event.durationNs("at"), Objects.requireNonNull(reader).apply(event));
        }
        scenario.refuseUnknownKeys();
    }

    private Runnable powerSwitch(Station station) {
        return isHere(station) ? station::powerUp : () -> {};
    }

    /** Nodes that remember an earlier simulation must not draw its keys again. */
    private void countRun(StateStore store) {
        long earlier = store.read(RUNS)
                .map(record -> ByteBuffer.wrap(record).getLong())
                .orElse(0L);
        store.write(RUNS, ByteBuffer.allocate(Long.BYTES).putLong(earlier + 1).array());
        if (earlier > 0) {
            stations.values().forEach(station -> station.reseed(earlier));
        }
    }

    public void open() throws IOException {
        if (options.stateFolder().isPresent() && !isLive()) {
            FolderStore own = new FolderStore(options.stateFolder().get().resolve("+simulator"));
            opened.push(own);
            countRun(own);
        }
        for (Opening opening : openings) {
            opened.push(opening.open());
        }
    }

    /** Closes everything that was opened, last first, even if some of it fails. */
    @Override
    public void close() throws IOException {
        if (!opened.isEmpty()) {
            try (Closeable _ = opened.pop()) {
                close();
            }
        }
    }
}
