package org.fieldwave.upper.wirelesshart.network;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.transport.RequestQueue;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** The asking end of acknowledged transport: a {@link RequestQueue} whose requests are numbered in turn. */
public final class Requester {
    private final RequestQueue<List<Command>, Tpdu> queue;
    private final int firstSequence;

    public Requester(Host host, int firstSequence, RequestQueue.Sender<Tpdu> sender) {
        this.firstSequence = firstSequence;
        queue = new RequestQueue<>(
                host,
                (commands, retry) -> sender.send(new Tpdu(true, false, false, sequence(), 0, 0, commands), retry));
    }

    /** Of the open request, or else of the next. */
    public int sequence() {
        return Math.floorMod(firstSequence + queue.finished(), Tpdu.SEQUENCES);
    }

    /** The reply is empty if none came, or too many requests are waiting. */
    public void request(List<Command> commands, Consumer<Optional<Tpdu>> reply) {
        queue.request(commands, reply);
    }

    public void onResponse(Tpdu response) {
        queue.onAnswer(response, _ -> response.sequence() == sequence());
    }

    /** Drops every request, and returns those who were waiting for a reply. */
    public List<Consumer<Optional<Tpdu>>> cancel() {
        return queue.cancel();
    }
}
