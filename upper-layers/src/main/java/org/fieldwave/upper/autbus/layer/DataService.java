package org.fieldwave.upper.autbus.layer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.mac.autbus.data.Route;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.CyclicValue;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/** The real-time and non-real-time data elements (9.2.2.1 and 9.2.2.2): publish and subscribe, client and server. */
public final class DataService {
    private final BusNode link;
    private final Messenger messenger;
    private final DataArea area = new DataArea();
    private final Map<Integer, List<Consumer<byte[]>>> subscribers = new HashMap<>();

    DataService(BusNode link, Messenger messenger) {
        this.link = link;
        this.messenger = messenger;
        for (Operation operation : DataArea.OPERATIONS) {
            messenger.serve(operation, request -> area.apply(operation, request.subject(), request.body()));
        }
        messenger.serve(Operation.SEND, message -> Result.bare(deliver(message.subject(), message.body())));
        messenger.onCyclic(value -> deliver(value.dataId(), value.data()));
    }

    /** What this device serves. */
    public DataArea area() {
        return area;
    }

    /** Takes the data of this id whenever it is published to this device, cyclically or not, or is pulled. */
    public void subscribe(int dataId, Consumer<byte[]> subscriber) {
        subscribers.computeIfAbsent(dataId, _ -> new ArrayList<>()).add(subscriber);
    }

    /**
     * Publishes once in each period of the node's channel of that service type, to whoever listens there. The source is
     * sampled just before the channel's first symbol, and may have nothing to say.
     */
    public void publishCyclically(int serviceType, int dataId, Supplier<Optional<byte[]>> source) {
        link.channels().beforeEachPeriod(serviceType, () -> publish(serviceType, dataId, source));
    }

    /** Pushes data to a device, a group or everybody, by any data link service that expects no response. */
    public void push(
            Service service, int serviceType, NetworkId to, int dataId, byte[] data, Consumer<AppStatus> confirm) {
        messenger.push(service, serviceType, messenger.message(Operation.SEND, to, dataId, data), confirm);
    }

    /** Asks a publisher for its data, which then goes to this device's subscribers. */
    public void pull(Urgency urgency, NetworkId from, int dataId, Consumer<AppStatus> confirm) {
        call(true, urgency, from, Operation.REQUEST, dataId, new byte[0], result -> {
            result.value().ifPresent(data -> deliver(dataId, data));
            confirm.accept(result.status());
        });
    }

    /** Works on a server's data area. Only an unconfirmed call may go to a group, and then each member answers. */
    public void call(
            boolean confirmed,
            Urgency urgency,
            NetworkId server,
            Operation operation,
            int dataId,
            byte[] body,
            Consumer<Result<byte[]>> confirm) {
        messenger.call(confirmed, urgency, messenger.message(operation, server, dataId, body), confirm);
    }

    private void publish(int serviceType, int dataId, Supplier<Optional<byte[]>> source) {
        Channel channel = link.channels().find(serviceType).orElse(null);
        if (channel == null) {
            return;
        }
        Route route = new Route(Service.CMDTNA, channel.receiver(), serviceType, User.APPLICATION);
        if (link.data().canSend(route)) {
            source.get().ifPresent(data -> {
                CyclicValue value = new CyclicValue(messenger.id().domain(), dataId, data);
                link.data().send(route, value.toByteArray(), _ -> {});
            });
        }
    }

    private AppStatus deliver(int dataId, byte[] data) {
        List<Consumer<byte[]>> found = subscribers.getOrDefault(dataId, List.of());
        found.forEach(subscriber -> subscriber.accept(data));
        return found.isEmpty() ? AppStatus.ERR_NOTEXIST : AppStatus.SUCCESS;
    }
}
