package org.fieldwave.upper.wirelesshart.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.jspecify.annotations.Nullable;

/** The answering end of acknowledged transport. A repeated request gets the stored answer, and is not done twice. */
public final class Responder {
    /** A request this few numbers behind is a straggling retry. */
    private static final int STRAGGLERS = 4;

    private static final int REFUSAL_OCTETS = 4;

    /** Does a command, and answers it exactly once, now or later. */
    @FunctionalInterface
    public interface Executor {
        void execute(Command request, Consumer<Command> response);
    }

    private @Nullable Exchange last;

    /** Forgets the request in hand, so that its answer, if it is still to come, is not sent. */
    public void abandon() {
        last = null;
    }

    /**
     * Does the commands one after another, and sends the response once all are answered.
     *
     * @param roomOctets what the commands may take; those that do not fit are answered "too long"
     */
    public void respond(Tpdu request, int roomOctets, Executor executor, Consumer<Tpdu> sender) {
        int behind = last == null ? Tpdu.SEQUENCES : Math.floorMod(last.sequence - request.sequence(), Tpdu.SEQUENCES);
        if (last == null || behind > STRAGGLERS) {
            last = new Exchange(request, roomOctets, executor, sender);
            last.proceed();
        } else if (behind == 0) {
            last.sendIfComplete();
        }
    }

    private final class Exchange {
        private final int sequence;
        private final List<Command> requests;
        private final List<Command> responses = new ArrayList<>();
        private final Executor executor;
        private final Consumer<Tpdu> sender;
        private int spareOctets;

        Exchange(Tpdu request, int roomOctets, Executor executor, Consumer<Tpdu> sender) {
            sequence = request.sequence();
            requests = request.commands().stream()
                    .limit(roomOctets / REFUSAL_OCTETS)
                    .toList();
            spareOctets = roomOctets - requests.size() * REFUSAL_OCTETS;
            this.executor = executor;
            this.sender = sender;
        }

        void proceed() {
            if (responses.size() == requests.size()) {
                sendIfComplete();
                return;
            }
            Command request = requests.get(responses.size());
            executor.execute(request, response -> {
                boolean fits = response.octets() - REFUSAL_OCTETS <= spareOctets;
                responses.add(fits ? response : request.refuse(ResponseCode.TOO_LONG));
                spareOctets -= responses.getLast().octets() - REFUSAL_OCTETS;
                proceed();
            });
        }

        void sendIfComplete() {
            if (equals(last) && responses.size() == requests.size()) {
                sender.accept(new Tpdu(true, true, false, sequence, 0, 0, responses));
            }
        }
    }
}
