package org.fieldwave.upper.wirelesshart.service;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** Another device, to which requests can be sent. */
@FunctionalInterface
public interface Peer {
    /** Between repeats of a request that is busy or delayed. */
    Duration PAUSE = Duration.ofSeconds(1);

    int MOST_REPEATS = 120;

    /** Responds once: with {@link ResponseCode#DELAY_DEAD} if the device does not. */
    void ask(Command request, Consumer<Command> response);

    /** The response to a request that was sent alone in a packet. */
    static Command responseTo(Command request, Optional<Tpdu> reply) {
        return reply.stream()
                .flatMap(tpdu -> tpdu.commands().stream())
                .filter(command -> command.isResponse() && command.number() == request.number())
                .findFirst()
                .orElseGet(() -> request.refuse(ResponseCode.DELAY_DEAD));
    }

    /** The same peer, asked again while it says that it is busy or has not finished. */
    default Peer persistent(Host host) {
        return (request, response) -> repeat(host, request, MOST_REPEATS, response);
    }

    private void repeat(Host host, Command request, int repeatsLeft, Consumer<Command> response) {
        ask(request, result -> {
            if (!ResponseCode.isPending(result.responseCode())) {
                response.accept(result);
            } else if (repeatsLeft == 0) {
                response.accept(request.refuse(ResponseCode.DELAY_DEAD));
            } else {
                host.newTimer(() -> repeat(host, request, repeatsLeft - 1, response))
                        .wakeAt(host.nowNs() + PAUSE.toNanos());
            }
        });
    }
}
