package org.fieldwave.upper.wirelesshart.host;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Where host applications meet a gateway. It outlives the gateway's loss of power, keeping its labels, and answers
 * "busy" meanwhile. Use it on the gateway's thread.
 */
public final class HostInterface {
    private final Nameplate nameplate;
    private final Set<HostClient> clients = new LinkedHashSet<>();
    private @Nullable HostSide side;

    public HostInterface(String tag) {
        nameplate = new Nameplate(Address.GATEWAY_UNIQUE_ID, tag, Profile.GATEWAY, 0);
    }

    /** Answers a request once, now or later, whatever its address. */
    public void request(HostClient client, TokenFrame request, Consumer<TokenFrame> response) {
        clients.add(client);
        if (side == null) {
            response.accept(request.answer(0, request.command().refuse(ResponseCode.BUSY)));
        } else {
            side.answerHost(client, request, response);
        }
    }

    public void disconnect(HostClient client) {
        clients.remove(client);
    }

    /** The gateway has lost power. What it was working on fails. */
    public void detach() {
        if (side != null) {
            side.abandon();
        }
        side = null;
    }

    void attach(HostSide started) {
        side = started;
    }

    Nameplate nameplate() {
        return nameplate;
    }

    Set<HostClient> clients() {
        return clients;
    }
}
