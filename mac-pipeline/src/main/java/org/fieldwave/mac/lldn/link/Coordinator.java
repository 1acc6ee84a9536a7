package org.fieldwave.mac.lldn.link;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;

/** The gateway's link layer. It has a transceiver for each channel; they beacon together, in one mode. */
public final class Coordinator {
    private final Host host;
    private final long periodNs;
    private final Roster roster;
    private final List<Cell> cells;
    private final long firstBeaconNs;

    /** @param rediscoveryNs how long to stay online while a device is missing, before looking for it; 0 for ever */
    public Coordinator(
            Host host,
            Supplier<Transceiver> radios,
            Provisioning provisioning,
            Plan plan,
            long rediscoveryNs,
            GatewayListener listener,
            Counts<Trouble> troubles) {
        this.host = host;
        periodNs = plan.periodNs();
        roster = new Roster(plan, provisioning, rediscoveryNs, listener);
        firstBeaconNs = host.nowNs() + provisioning.management().setupSuperframeNs();
        cells = plan.superframes().entrySet().stream()
                .map(channel -> new Cell(
                        host,
                        radios.get(),
                        provisioning,
                        new SlotOwners(channel.getKey(), channel.getValue(), roster, listener),
                        roster,
                        troubles))
                .toList();
    }

    /** Starts in discovery mode. */
    public void start() {
        cells.forEach(cell -> cell.start(firstBeaconNs));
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
                ? OptionalLong.of(Math.floorMod(host.nowNs() - firstBeaconNs, periodNs))
                : OptionalLong.empty();
    }
}
