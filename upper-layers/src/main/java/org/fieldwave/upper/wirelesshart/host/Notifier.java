package org.fieldwave.upper.wirelesshart.host;

import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.service.HartDevice;

/**
 * Tells clients what they asked for: burst messages and events whole, if they subscribed (commands 532 and 533); and
 * which commands are worth reading again, if they set a mask (8.5; commands 837 to 839).
 */
final class Notifier {
    private static final int UNKNOWN_FLAG = 66;
    private static final int MOST_COMMANDS = 32;

    private record Notice(long uniqueId, int commandNumber) {}

    private final Host host;
    private final HartDevice gateway;
    private final Set<HostClient> clients;
    private final Map<Change, Batch> batches = new EnumMap<>(Change.class);

    /** The changes of one kind that wait for their turn. */
    private final class Batch {
        private final Change kind;
        private final Set<Notice> notices = new LinkedHashSet<>();
        private final Timer timer = host.newTimer(this::send);
        private long earliestNs = Long.MIN_VALUE;

        Batch(Change kind) {
            this.kind = kind;
        }

        void add(Notice notice) {
            notices.add(notice);
            timer.wakeAt(Math.max(earliestNs, host.nowNs()));
        }

        private void send() {
            earliestNs = host.nowNs() + kind.spacingNs;
            notices.stream()
                    .collect(Collectors.groupingBy(
                            Notice::uniqueId,
                            TreeMap::new,
                            Collectors.mapping(Notice::commandNumber, Collectors.toList())))
                    .forEach((uniqueId, numbers) -> {
                        Command notice = CommandType.NOTIFY_CHANGE.response(Values.of(Field.UNIQUE_ID, uniqueId)
                                .entries(
                                        Field.COMMAND,
                                        numbers.stream().limit(MOST_COMMANDS).toList()));
                        interested(kind, uniqueId)
                                .forEach(client -> client.publish(Address.GATEWAY_UNIQUE_ID, gateway.status(), notice));
                    });
            notices.clear();
        }
    }

    Notifier(Host host, HartDevice gateway, Set<HostClient> clients) {
        this.host = host;
        this.gateway = gateway;
        this.clients = clients;
    }

    /** The response to this command of this device has changed. */
    void changed(Change kind, long uniqueId, int commandNumber) {
        if (!clients.isEmpty() && interested(kind, uniqueId).findAny().isPresent()) {
            batches.computeIfAbsent(kind, Batch::new).add(new Notice(uniqueId, commandNumber));
        }
    }

    void published(Member device, Command response) {
        for (HostClient client : clients) {
            if (HostClient.flagsFor(client.subscriptions, device.uniqueId) != 0) {
                client.publish(device.uniqueId, device.status, response);
            }
        }
        changed(
                response.type() == CommandType.ACKNOWLEDGE_EVENT ? Change.EVENT : Change.BURST,
                device.uniqueId,
                response.number());
    }

    private Stream<HostClient> interested(Change kind, long uniqueId) {
        return clients.stream()
                .filter(client -> (HostClient.flagsFor(client.notificationMasks, uniqueId) & kind.bit) != 0);
    }

    /**
     * Answers a command about a client's own wishes; empty for any other.
     *
     * @param addressed the device that a unique id of 0 stands for; {@link HostClient#ALL} for every device
     */
    static Optional<Command> answer(HostClient client, Command request, long addressed, Roster roster) {
        boolean subscribing =
                request.type() == CommandType.READ_SUBSCRIPTION || request.type() == CommandType.WRITE_SUBSCRIPTION;
        if (!subscribing
                && request.type() != CommandType.READ_NOTIFICATION_MASK
                && request.type() != CommandType.WRITE_NOTIFICATION_MASK) {
            return Optional.empty();
        }
        Map<Long, Integer> wishes = subscribing ? client.subscriptions : client.notificationMasks;
        Field<Integer> flags = subscribing ? Field.SUBSCRIPTION : Field.NOTIFICATIONS;
        return Optional.of(request.answer(fields -> {
            long named = fields.get(Field.UNIQUE_ID);
            Optional<Long> target = named == 0 || named == Address.GATEWAY_UNIQUE_ID
                    ? Optional.of(addressed)
                    : roster.find(named).map(member -> member.uniqueId);
            if (target.isEmpty()) {
                return request.refuse(GatewayCommands.UNKNOWN_DEVICE);
            }
            if (!subscribing && fields.find(flags).orElse(0) > Change.ALL_BITS) {
                return request.refuse(UNKNOWN_FLAG);
            }
            fields.find(flags).ifPresent(wanted -> {
                if (target.get() == HostClient.ALL) {
                    wishes.clear();
                }
                wishes.put(target.get(), wanted);
            });
            return request.reply(fields.set(flags, HostClient.flagsFor(wishes, target.get())));
        }));
    }
}
