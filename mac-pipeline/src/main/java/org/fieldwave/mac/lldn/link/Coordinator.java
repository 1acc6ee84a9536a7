package org.fieldwave.mac.lldn.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;

/** The gateway's link layer. It has a transceiver for each channel; they beacon together, in one mode. */
public final class Coordinator {
    private final Host host;
    private final long periodNs;
    private final ManagementSlots management;
    private final Roster roster;
    private final List<Cell> cells = new ArrayList<>();
    private final Timer beforeBeacon;
    private long nextBeaconNs;

    /** @param rediscoveryNs how long to stay online while a device is missing, before looking for it; 0 for ever */
    public Coordinator(
            Host host,
            Supplier<Transceiver> radios,
            Provisioning provisioning,
            Plan plan,
            long rediscoveryNs,
            GatewayListener listener,
            Consumer<Trouble> troubles) {
        this.host = host;
        periodNs = plan.periodNs();
        management = provisioning.management();
        roster = new Roster(plan, provisioning, rediscoveryNs, listener);
        for (Map.Entry<Integer, Superframe> channel : plan.superframes().entrySet()) {
            Port port = Port.on(radios.get(), host.random(), troubles);
            port.tune(channel.getKey());
            cells.add(new Cell(host, port, channel.getValue(), roster, listener));
        }
        beforeBeacon = host.newTimer(this::beginSuperframe);
    }

    /** Starts in discovery mode. */
    public void start() {
        nextBeaconNs = host.nowNs() + management.setupSuperframeNs();
        awaitBeacon();
    }

    /** Enters a mode with the next superframe, and goes on from there as usual. */
    public void request(Mode mode) {
        roster.request(mode);
    }

    /** Sends a setpoint until it is acknowledged or replaced. Returns false if the device is not present. */
    public boolean sendSetpoint(Plan.Entry actuator, long value) {
        Optional<Member> member = roster.find(actuator.identity()).filter(each -> each.present);
        member.ifPresent(each -> each.setpoint = value);
        return member.isPresent();
    }

    /** Whether the device is present and the network online. */
    public boolean reaches(Plan.Entry device) {
        return roster.mode() == Mode.ONLINE
                && roster.find(device.identity()).filter(each -> each.present).isPresent();
    }

    /** How long ago the latest superframe began; empty unless the network is online. */
    public OptionalLong sinceBeaconNs() {
        return roster.mode() == Mode.ONLINE
                ? OptionalLong.of(host.nowNs() - (nextBeaconNs - periodNs))
                : OptionalLong.empty();
    }

    private void beginSuperframe() {
        roster.advance();
        for (int n = 0; n < cells.size(); n++) {
            cells.get(n).begin(nextBeaconNs);
        }
        nextBeaconNs += roster.mode() == Mode.ONLINE ? periodNs : management.setupSuperframeNs();
        awaitBeacon();
    }

    /** Half the turnaround is for the last slot's frame to be decoded, and half for the beacon to reach the antenna. */
    private void awaitBeacon() {
        beforeBeacon.wakeAt(nextBeaconNs - management.turnaroundNs() / 2);
    }
}
