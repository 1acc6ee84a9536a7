package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.DELETE_SERVICE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_SERVICES;
import static org.fieldwave.upper.wirelesshart.command.CommandType.REQUEST_SERVICE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_SERVICE;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MANAGER;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;

/** A device's services (6.3.2): those that it is asking for, and those that it holds. */
final class Services {
    private static final int CAPACITY = 16;

    /** After a delayed response. Our own manager writes the service as soon as it is ready, and needs no asking. */
    private static final long ASK_AGAIN_NS = 60_000_000_000L;

    /** Sends an acknowledged request to the manager. */
    interface Asker extends BiConsumer<Command, Consumer<Optional<Command>>> {}

    private final class Wish {
        private final Values request;
        private final Consumer<Optional<Duration>> listener;
        private final Timer timer = host.newTimer(this::ask);
        private Optional<Duration> told = Optional.empty();

        Wish(Values request, Consumer<Optional<Duration>> listener) {
            this.request = request;
            this.listener = listener;
        }

        void ask() {
            if (isCurrent()) {
                manager.accept(REQUEST_SERVICE.request(request), this::onAnswer);
            }
        }

        void onAnswer(Optional<Command> answer) {
            if (!isCurrent() || told.isPresent()) {
                return;
            }
            if (answer.isEmpty() || ResponseCode.isPending(answer.get().responseCode())) {
                timer.wakeAt(host.nowNs() + ASK_AGAIN_NS);
            } else {
                answer.get().values().ifPresentOrElse(Services.this::grant, () -> listener.accept(Optional.empty()));
            }
        }

        void tell(Optional<Duration> period) {
            timer.cancel();
            if (!told.equals(period)) {
                told = period;
                listener.accept(period);
            }
        }

        boolean isCurrent() {
            return equals(wishes.get(request.get(Field.SERVICE)));
        }
    }

    private final Host host;
    private final Asker manager;
    private final Map<Integer, Wish> wishes = new HashMap<>();
    private final Map<Integer, Values> held = new TreeMap<>();

    Services(Host host, Asker manager) {
        this.host = host;
        this.manager = manager;
    }

    void request(int id, Codes.Domain domain, Duration period, Consumer<Optional<Duration>> listener) {
        int flags = Codes.SERVICE_SOURCE | (domain == Codes.Domain.PUBLISH ? 0 : Codes.SERVICE_INTERMITTENT);
        Values request = Values.of(Field.SERVICE, id)
                .set(Field.SERVICE_FLAGS, flags)
                .set(Field.DOMAIN, domain)
                .set(Field.PEER, Address.GATEWAY)
                .set(Field.PERIOD, period);
        Wish wish = new Wish(request, listener);
        wishes.put(id, wish);
        wish.ask();
    }

    void delete(int id) {
        held.remove(id);
        if (wishes.remove(id) != null) {
            manager.accept(DELETE_SERVICE.request(Values.of(Field.SERVICE, id).set(Field.REASON, 0)), _ -> {});
        }
    }

    void clear() {
        wishes.clear();
        held.clear();
    }

    void addTo(CommandTable table) {
        table.attempt(WRITE_SERVICE, MANAGER, values -> {
            if (held.size() >= CAPACITY && !held.containsKey(values.get(Field.SERVICE))) {
                return CommandTable.TABLE_FULL;
            }
            grant(values);
            values.set(Field.ENTRIES_LEFT, Math.max(0, CAPACITY - held.size()));
            return ResponseCode.SUCCESS;
        });
        table.attempt(DELETE_SERVICE, MANAGER, values -> {
            int id = values.get(Field.SERVICE);
            boolean found = held.remove(id) != null;
            Optional.ofNullable(wishes.get(id)).ifPresent(wish -> wish.tell(Optional.empty()));
            values.set(Field.ENTRIES_LEFT, Math.max(0, CAPACITY - held.size()));
            return CommandTable.found(found);
        });
        table.readPages(READ_SERVICES, 8, _ -> List.copyOf(held.values()));
    }

    private void grant(Values service) {
        int id = service.get(Field.SERVICE);
        held.put(id, service);
        Optional.ofNullable(wishes.get(id)).ifPresent(wish -> wish.tell(Optional.of(service.get(Field.PERIOD))));
    }
}
