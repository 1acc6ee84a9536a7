package org.fieldwave.runtime.sim.autbus;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.manager.BusPlan;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.runtime.sim.autbus.wire.Backbone;
import org.fieldwave.runtime.sim.autbus.wire.LiveWire;
import org.fieldwave.runtime.sim.autbus.wire.Wire;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.runtime.sim.world.World;

/** AUTBUS, as a scenario's protocol. */
public final class AutbusStack implements ProtocolStack {
    static final String MANAGER = "manager";
    static final String TERMINAL = "terminal";

    private static final int DEFAULT_MODEMS = 16;
    private static final double DEFAULT_SNR_DB = 70;
    private static final long MIN_RADIO_LEAD_NS = 100_000;
    private static final long DEFAULT_RADIO_LEAD_NS = 10_000_000;
    private static final long MAX_RADIO_LEAD_NS = 100_000_000;

    /** A cyclic value that is not there after this many cycles will not come. */
    private static final int VALUE_LIFETIME_CYCLES = 4;

    @Override
    public String name() {
        return "autbus";
    }

    @Override
    public List<String> roles() {
        return List.of(MANAGER, TERMINAL);
    }

    @Override
    public List<String> scenarios() {
        return List.of("autbus-line", "autbus-254", "autbus-fast", "autbus-bulk", "autbus-ethernet");
    }

    @Override
    public void build(World world) {
        Settings settings = world.scenario().table(name());
        Bus bus = new Bus(world, settings);
        Backbone backbone = readBackbone(settings, bus);
        List<CyclicData> cyclic = bus.devices().stream()
                .flatMap(device -> CyclicData.read(bus, device).stream())
                .toList();
        BusPlan plan = bus.plan(settings, cyclic);
        TrafficFigures figures = new TrafficFigures(world);
        List<Settings> traffic = settings.tables("traffic");
        for (int n = 0; n < traffic.size(); n++) {
            new Traffic(bus, traffic.get(n), n, figures).install();
        }
        Setpoints.install(bus);
        EthernetTaps.install(bus);
        new BusEvents(bus, backbone).define();
        world.ledger()
                .setValueLifetimeNs(VALUE_LIFETIME_CYCLES
                        * (plan.config().cycleNs()
                                + plan.config().transmitMode().frameNs()));
        connect(bus, settings, backbone, plan);
        DlpduMonitor.install(bus);
        count(bus);
    }

    private static Backbone readBackbone(Settings settings, Bus bus) {
        double furthestM =
                bus.devices().stream().mapToDouble(Device::metres).max().orElseThrow();
        return settings.has("ring_length")
                ? new Backbone(settings.number("ring_length", furthestM, Backbone.MAX_METRES), true)
                : new Backbone(furthestM, false);
    }

    /** The keys of both kinds of cable are read, whichever is used. */
    private static void connect(Bus bus, Settings settings, Backbone backbone, BusPlan plan) {
        World world = bus.world();
        Wire.Conditions conditions =
                new Wire.Conditions(settings.number("snr_db", 0, 120, DEFAULT_SNR_DB), world.loss());
        long radioLeadNs = settings.periodNs("radio_lead", MIN_RADIO_LEAD_NS, DEFAULT_RADIO_LEAD_NS);
        if (radioLeadNs > MAX_RADIO_LEAD_NS) {
            throw settings.error("radio_lead", "must be 100 ms at most");
        }
        boolean sidetone = settings.flag("sidetone", true);
        int modems = settings.integer("modems", 2, NodeId.LAST + 1, DEFAULT_MODEMS);
        TransmitMode mode = plan.config().transmitMode();
        world.options()
                .live()
                .ifPresentOrElse(
                        setup -> connectLive(bus, plan, new LiveWire(world, setup, mode, radioLeadNs, sidetone)),
                        () -> connectSimulated(
                                bus,
                                plan,
                                new Wire(world, backbone, mode, conditions),
                                Math.min(modems, bus.devices().size())));
    }

    private static void connectLive(Bus bus, BusPlan plan, LiveWire wire) {
        List<Device> here = bus.devices().stream().filter(Device::isHere).toList();
        if (here.size() > 1) {
            throw new InputException(
                    "each AUTBUS node needs a radio of its own; start one run, with its own --device, for each");
        }
        here.forEach(device -> device.station().onPowerUp(() -> device.boot(wire.newPort(device.station()), plan)));
    }

    /** Where there are more nodes than modems, the modems are spread evenly over them, from the first to the last. */
    private static void connectSimulated(Bus bus, BusPlan plan, Wire wire, int modems) {
        World world = bus.world();

        List<Device> devices = bus.devices();

        Set<Device> withModem = new HashSet<>();
        if (world.options().medium() == RunOptions.Medium.IQ) {
            IntStream.range(0, modems)
                    .forEach(n -> withModem.add(devices.get(n * (devices.size() - 1) / Math.max(1, modems - 1))));
            if (modems < devices.size()) {
                world.loop()
                        .at(
                                0,
                                () -> world.note("all nodes send samples, but only " + modems
                                        + " receive them with a modem; see the key autbus.modems"));
            }
        }
        for (Device device : devices) {
            device.station()
                    .onPowerUp(() -> device.boot(
                            wire.newPort(device.station(), device.metres(), withModem.contains(device)), plan));
        }
        RunOptions options = world.options();
        if (options.sampleFile().isPresent()
                && (options.rateHz().isPresent() || options.centerHz().isPresent())) {
            world.loop().at(0, () -> world.note("a bus is recorded at 98.304 Msps, whatever --rate and --center say"));
        }
        options.sampleFile()
                .ifPresent(file -> wire.record(file, bus.managers().getFirst().metres()));
    }

    private static void count(Bus bus) {
        for (LinkError error : LinkError.values()) {
            bus.world()
                    .ledger()
                    .addFigure(
                            "errors_" + error.name().toLowerCase(Locale.ROOT),
                            () -> bus.devices().stream()
                                    .mapToLong(device -> device.errors().total(error))
                                    .sum());
        }
    }
}
