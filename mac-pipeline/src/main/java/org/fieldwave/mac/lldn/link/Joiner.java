package org.fieldwave.mac.lldn.link;

import java.util.Optional;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.slot.Backoff;
import org.fieldwave.mac.slot.Outgoing;
import org.jspecify.annotations.Nullable;

/** A device's part in the management slots: being discovered (6.1) and configured (6.2). */
final class Joiner {
    private final Port port;
    private final Identity identity;
    private final ManagementSlots slots;
    private final Backoff backoff;

    private Mode mode = Mode.RESET;

    /** Whether the gateway has answered since this mode began. */
    private boolean answered;

    private boolean askedLastTime;

    /** What this superframe's downlink slot brought. */
    private Command.@Nullable ConfigurationRequest offered;

    Joiner(Port port, Identity identity, ManagementSlots slots, Backoff backoff) {
        this.port = port;
        this.identity = identity;
        this.slots = slots;
        this.backoff = backoff;
    }

    /** Must be told of every beacon whose management slots are to be used. */
    void onMode(Mode announced) {
        offered = null;
        if (announced != mode) {
            mode = announced;
            answered = false;
            askedLastTime = false;
            backoff.reset();
        }
    }

    /** In online mode the gateway may configure the device here, unasked. */
    void onDownlink(ShortFrame frame) {
        answered |= askedLastTime && mode == Mode.DISCOVERY && frame.isAckOf(AckType.DISCOVER_RESPONSE);
        if (frame.command().orElse(null) instanceof Command.ConfigurationRequest request
                && request.eui64() == identity.eui64()) {
            if (request.isSound()) {
                offered = request;
                answered = true;
            } else {
                port.troubles.add(Trouble.MALFORMED_FRAMES);
            }
        }
    }

    void writeUplink(Outgoing frame, Assignment current) {
        if (offered != null) {
            // The acknowledgement opens the slot, ahead of all who contend for it.
            port.writer.ack(AckType.CONFIGURATION_REQUEST);
            port.send(frame);
            return;
        }
        boolean isNew = current.equals(Assignment.NONE);
        boolean wanted = !answered && (mode == Mode.CONFIGURATION || (mode == Mode.DISCOVERY && isNew));
        if (wanted && askedLastTime) {
            backoff.onFailure();
        }
        askedLastTime = false;
        if (wanted && !backoff.defers()) {
            port.writer.command(
                    mode == Mode.DISCOVERY
                            ? new Command.DiscoverResponse(identity)
                            : new Command.ConfigurationResponse(identity, current));
            port.contend(frame, slots.endNs() - slots.uplinkNs());
        }
    }

    /** Returns the configuration that the uplink frame acknowledged, if it was that. */
    Optional<Command.ConfigurationRequest> onAttempt(boolean sent) {
        askedLastTime = sent && offered == null;
        return Optional.ofNullable(offered);
    }
}
