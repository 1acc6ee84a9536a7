package org.fieldwave.upper.wirelesshart.node;

import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.network.CommandTable;

/** The ways in which a device leaves its network: of its own accord, on the manager's word, or for want of a time source. */
final class Leaving {
    /** Time for the last response, and the disconnect frames, to find a link. */
    private static final long ANNOUNCING_NS = 10_000_000_000L;

    private final Host host;
    private final LinkLayer link;
    private final Joining joining;
    private final Consumer<Runnable> forgetNetwork;
    private final Timer restartTimer;

    /** {@code forgetNetwork} clears the rest of the device, and runs what it is given before the application is told. */
    Leaving(Host host, Router router, Joining joining, Consumer<Runnable> forgetNetwork) {
        this.host = host;
        link = router.link;
        this.joining = joining;
        this.forgetNetwork = forgetNetwork;
        restartTimer = host.newTimer(this::restart);
        router.commands.write(CommandType.DISCONNECT, CommandTable.Access.MANAGER, _ -> announceAndRestart());
        router.commands.write(
                CommandType.SUSPEND,
                CommandTable.Access.MANAGER,
                values -> router.schedule.whenDue(values, () -> suspendUntil(values.get(Field.RESUME_ASN))));
    }

    /** Searches for the network again, now. */
    void restart() {
        restartTimer.cancel();
        forgetNetwork.accept(joining::search);
    }

    /** The same, once the call in progress has returned. */
    void restartSoon() {
        restartTimer.wakeAt(host.nowNs());
    }

    void announceAndRestart() {
        if (!link.isLeaving()) {
            link.announceLeaving();
            restartTimer.wakeAt(host.nowNs() + (link.keys().isAdmitted() ? ANNOUNCING_NS : 0));
        }
    }

    private void suspendUntil(long asn) {
        long slots = Math.clamp(asn - link.engine().asn(), 0, Integer.MAX_VALUE);
        forgetNetwork.accept(() -> joining.halt(Codes.WirelessMode.SUSPENDED));
        restartTimer.wakeAt(host.nowNs() + slots * LinkLayer.SLOT_NS);
    }
}
