package org.fieldwave.mac.lldn.link;

import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.slot.Backoff;

/** A device's part in the management slots: being discovered (6.1) and configured (6.2). */
final class Joiner {
    private final Port port;
    private final Identity identity;
    private final ManagementSlots slots;
    private final Backoff backoff;
    private final Consumer<Command.ConfigurationRequest> onConfigured;
    private final LongConsumer seekBeaconFrom;

    private Mode mode = Mode.RESET;
    private Assignment assignment = Assignment.NONE;
    private long beaconEndNs;

    /** Whether the gateway has answered since this mode began. */
    private boolean answered;

    private boolean askedLastTime;

    Joiner(
            Port port,
            Identity identity,
            Provisioning provisioning,
            RandomGenerator random,
            Consumer<Command.ConfigurationRequest> onConfigured,
            LongConsumer seekBeaconFrom) {
        this.port = port;
        this.identity = identity;
        slots = provisioning.management();
        backoff = new Backoff(random);
        backoff.setMaxExponent(provisioning.backoffExponent());
        this.onConfigured = onConfigured;
        this.seekBeaconFrom = seekBeaconFrom;
    }

    /** Must be told of every beacon. */
    void onMode(Mode announced) {
        if (announced != mode) {
            mode = announced;
            answered = false;
            askedLastTime = false;
            backoff.reset();
        }
    }

    /** Goes through the two slots after a beacon. In online mode the gateway may invite the device there, unasked. */
    void attend(long beaconEndNs, Assignment current) {
        this.beaconEndNs = beaconEndNs;
        assignment = current;
        long atNs = beaconEndNs + slots.downlinkNs();
        long marginNs = slots.turnaroundNs() / 2;
        port.listen(atNs - marginNs, atNs + marginNs, this::onDownlink, this::useUplink);
    }

    private boolean onDownlink(ShortFrame frame, long startNs) {
        answered |= askedLastTime && mode == Mode.DISCOVERY && frame.isAckOf(AckType.DISCOVER_RESPONSE);
        if (frame.command().orElse(null) instanceof Command.ConfigurationRequest request
                && request.eui64() == identity.eui64()) {
            if (request.isSound()) {
                accept(request);
                return true;
            }
            port.count(Trouble.MALFORMED_FRAMES);
        }
        useUplink();
        return true;
    }

    /** The acknowledgement opens the uplink slot, ahead of all who contend for it. */
    private void accept(Command.ConfigurationRequest request) {
        answered = true;
        port.writer.ack(AckType.CONFIGURATION_REQUEST);
        port.send(beaconEndNs + slots.uplinkNs(), () -> {
            onConfigured.accept(request);
            finish();
        });
    }

    private void useUplink() {
        boolean isNew = assignment.equals(Assignment.NONE);
        boolean wanted = !answered && (mode == Mode.CONFIGURATION || (mode == Mode.DISCOVERY && isNew));
        if (wanted && askedLastTime) {
            backoff.onFailure();
        }
        askedLastTime = false;
        if (!wanted || backoff.defers()) {
            finish();
            return;
        }
        port.writer.command(
                mode == Mode.DISCOVERY
                        ? new Command.DiscoverResponse(identity)
                        : new Command.ConfigurationResponse(identity, assignment));
        port.contend(beaconEndNs + slots.uplinkNs(), beaconEndNs + slots.endNs(), () -> {
            askedLastTime = port.wasSent();
            finish();
        });
    }

    private void finish() {
        seekBeaconFrom.accept(beaconEndNs + slots.endNs());
    }
}
