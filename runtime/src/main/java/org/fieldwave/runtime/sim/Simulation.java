package org.fieldwave.runtime.sim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fieldwave.dsp.InputException;
import org.fieldwave.mac.security.Key;
import org.fieldwave.runtime.sim.world.Census;
import org.fieldwave.runtime.sim.world.Driver;
import org.fieldwave.runtime.sim.world.EventLoop;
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

    /** How often work from other threads, and a request to stop, are looked at. */
    private static final long STEP_NS = 5_000_000;

    /** Long enough for a small network to form and publish. A large one is cut short by the wall clock. */
    private static final long REHEARSAL_NS = 30_000_000_000L;

    private static final long REHEARSAL_WALL_NS = 2_000_000_000L;

    private final String name;
    private final String protocol;
    private final World world;
    private final ShownGateway gateway;
    private final long durationNs;
    private final Supplier<Simulation> rehearsal;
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

        List<String> protocols = stacks.stream().map(ProtocolStack::name).toList();
        ProtocolStack stack = stacks.get(protocols.indexOf(settings.oneOf("protocol", protocols)));
        if (options.hartIpPort().isPresent() && !stack.name().equals("wirelesshart")) {
            throw new InputException("only a WirelessHART gateway serves HART-IP; leave out --hart-ip");
        }
        protocol = stack.name();
        world = new World(settings, stack.roles(), options);
        durationNs = world.durationNs();
        stack.build(world);
        world.seal();
        gateway = new ShownGateway(world.gateway());
        if (world.isLive() && world.driver().isEmpty()) {
            throw new InputException(stack.name() + " cannot run on a radio");
        }
        rehearsal = () -> new Simulation(scenario, new RunOptions(), stacks);
    }

    /** As the scenario names it. */
    public String protocol() {
        return protocol;
    }

    public Gateway gateway() {
        return gateway;
    }

    /** The network's join keys in hex, with which a {@code Receiver} can open its frames. */
    public List<String> joinKeys() {
        return world.joinKeys().stream().map(Key::revealHex).toList();
    }

    /** The accounts as they stand, with values on their way counted as sent. Ask on the network's thread. */
    public Summary summarySoFar() {
        return summary(() -> {});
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
            if (world.isLive()) {
                rehearse();
            }
            world.driver().orElse(this::step).drive(this::advanceTo);
            return closeAccounts();
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private boolean advanceTo(long trueNs) {
        world.loop().runUntil(Math.min(trueNs, durationNs));
        elapsedNs = world.loop().nowNs();
        return elapsedNs < durationNs && !stopRequested;
    }

    private void step(Driver.Network network) {
        long wallStartNs = System.nanoTime();
        long nextNs = 0;
        while (network.advanceTo(nextNs)) {
            nextNs += STEP_NS;
            if (world.options().realtime()) {
                LockSupport.parkNanos(wallStartNs + nextNs - System.nanoTime());
            }
        }
    }

    /** Simulates the network for a moment, so that its code is loaded and compiled before a deadline depends on it. */
    private void rehearse() {
        EventLoop loop = rehearsal.get().world.loop();
        long endNs = System.nanoTime() + REHEARSAL_WALL_NS;
        while (loop.nowNs() < REHEARSAL_NS && System.nanoTime() < endNs && !stopRequested) {
            loop.runUntil(loop.nowNs() + STEP_NS);
        }
    }

    private Summary closeAccounts() {
        gateway.freeze();
        world.census().look();
        return summary(world.isLive() ? world.ledger()::close : world.ledger()::closeAndDrain);
    }

    /** Closing may run the network on, so all but the fate of the values is read before it. */
    private Summary summary(Runnable closing) {
        Census census = world.census();
        Ledger ledger = world.ledger();
        Set<Station> joined =
                census.devices().stream().filter(census::hasJoined).collect(Collectors.toCollection(HashSet::new));
        OptionalLong formedNs = census.formedNs();
        long syncErrorNs = census.syncErrorNs();
        Map<String, Long> figures = ledger.figures();
        closing.run();
        if (world.isLive()) {
            // A device that runs elsewhere is known to have joined by its values.
            census.devices().stream()
                    .filter(each -> !world.isHere(each) && ledger.total(each, Flow::delivered) > 0)
                    .forEach(joined::add);
        }
        List<Summary.Device> devices = census.devices().stream()
                .filter(each -> !world.isLive() || world.isHere(each) || census.keepsTime())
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
