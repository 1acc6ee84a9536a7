package org.fieldwave.runtime.sim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.fieldwave.dsp.InputException;
import org.fieldwave.runtime.sim.world.Census;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;
import org.fieldwave.upper.gateway.Gateway;

/**
 * One run of a scenario. The result is a function of the scenario, the options and the seed.
 *
 * {@snippet :
 * Simulation simulation = new Simulation(Scenario.builtIn("wirelesshart-small"), new RunOptions().loss(0.1));
 * simulation.gateway().subscribe(System.out::println);
 * Summary summary = simulation.run();
 * }
 */
public final class Simulation {
    private static final int SCENARIO_VERSION = 1;
    private static final long DEFAULT_DURATION_NS = 60_000_000_000L;

    /** How often work from other threads, and a request to stop, are looked at. */
    private static final long STEP_NS = 5_000_000;

    private final String name;
    private final World world;
    private final long durationNs;
    private volatile long elapsedNs;
    private volatile boolean stopRequested;

    /** Checks the scenario and builds its network. No file or port is opened yet. */
    public Simulation(Scenario scenario, RunOptions options) {
        this(scenario, options, Stacks.ALL);
    }

    Simulation(Scenario scenario, RunOptions options, List<ProtocolStack> stacks) {
        name = scenario.name();
        Settings settings = Settings.parse(name, scenario.text());
        if (settings.integer("version", 1, Integer.MAX_VALUE, 1) > SCENARIO_VERSION) {
            throw settings.error("version", "this release reads version " + SCENARIO_VERSION + "; use a newer one");
        }
        settings.text("description", "");
        long plannedNs = settings.durationNs("duration", DEFAULT_DURATION_NS);
        durationNs = options.duration().map(Duration::toNanos).orElse(plannedNs);
        List<String> protocols = stacks.stream().map(ProtocolStack::name).toList();
        ProtocolStack stack = stacks.get(protocols.indexOf(settings.oneOf("protocol", protocols)));
        if (options.hartIpPort().isPresent() && !stack.name().equals("wirelesshart")) {
            throw new InputException("only a WirelessHART gateway serves HART-IP; leave out --hart-ip");
        }
        world = new World(settings, stack.roles(), options);
        stack.build(world);
        world.seal();
    }

    public Gateway gateway() {
        return world.gateway();
    }

    /** Runs an action on the network's thread, at a time since the start. Any thread may call this. */
    public void at(Duration time, Runnable action) {
        world.loop().execute(() -> world.loop().at(time.toNanos(), action));
    }

    /** How long the run is to last. */
    public Duration duration() {
        return Duration.ofNanos(durationNs);
    }

    /** How far it has got. Any thread may call this. */
    public Duration elapsed() {
        return Duration.ofNanos(elapsedNs);
    }

    /** Ends the run early. Any thread may call this. */
    public void stop() {
        stopRequested = true;
    }

    /** Runs to the end, on the caller's thread. Call it once. */
    public Summary run() throws IOException {
        try (world) {
            world.open();
            long wallStartNs = System.nanoTime();
            while (elapsedNs < durationNs && !stopRequested) {
                long nextNs = elapsedNs + Math.min(STEP_NS, durationNs - elapsedNs);
                if (world.options().realtime()) {
                    LockSupport.parkNanos(wallStartNs + nextNs - System.nanoTime());
                }
                world.loop().runUntil(nextNs);
                elapsedNs = nextNs;
            }
            return closeAccounts();
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private Summary closeAccounts() {
        Census census = world.census();
        Ledger ledger = world.ledger();
        census.look();
        Set<Station> joined =
                census.devices().stream().filter(census::hasJoined).collect(Collectors.toSet());
        OptionalLong formedNs = census.formedNs();
        long syncErrorNs = census.syncErrorNs();
        Map<String, Long> figures = ledger.figures();
        ledger.closeAndDrain();
        List<Summary.Device> devices = census.devices().stream()
                .map(each -> new Summary.Device(
                        each.name(),
                        joined.contains(each),
                        ledger.total(each, Flow::sent),
                        ledger.total(each, Flow::delivered)))
                .toList();
        return new Summary(
                name,
                world.seed(),
                elapsedNs,
                formedNs,
                devices,
                ledger.total(Flow::sent),
                ledger.total(Flow::delivered),
                ledger.onTheirWay(),
                ledger.duplicates(),
                ledger.corrupt(),
                new Summary.Latency(
                        ledger.latencyNsAt(50) / 1e6, ledger.latencyNsAt(99) / 1e6, ledger.latencyNsAt(100) / 1e6),
                syncErrorNs,
                ledger.deadlineMisses(),
                figures);
    }
}
