package org.fieldwave.upper.autbus.layer;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fieldwave.mac.autbus.data.Message;
import org.fieldwave.mac.autbus.data.Recipient;
import org.fieldwave.mac.autbus.data.Route;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.upper.autbus.message.Apdu;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.CyclicValue;
import org.fieldwave.upper.autbus.message.MacEntry;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/** Carries messages between NETWORKIDs: finds their nodes, keeps bus domains apart, and hands each to its service. */
final class Messenger implements Recipient {
    /** Messages that wait for an address, for each destination. */
    private static final int MAX_WAITING = 256;

    private final BusNode link;
    private final Map<Operation, Function<Apdu, Result<byte[]>>> servers = new EnumMap<>(Operation.class);
    private final Map<NetworkId, Integer> nodes = new HashMap<>();
    private final Map<NetworkId, List<Consumer<Result<Integer>>>> waiting = new HashMap<>();
    private Consumer<CyclicValue> onCyclic = _ -> {};
    private NetworkId id;

    Messenger(BusNode link, NetworkId id) {
        this.link = link;
        this.id = id;
    }

    NetworkId id() {
        return id;
    }

    void rename(NetworkId next) {
        id = next;
    }

    void serve(Operation operation, Function<Apdu, Result<byte[]>> server) {
        servers.put(operation, server);
    }

    void onCyclic(Consumer<CyclicValue> consumer) {
        onCyclic = consumer;
    }

    /** Node ids may change while a node is away. */
    void forgetNodes() {
        nodes.clear();
    }

    /** Sends a message that has no response. */
    void push(Service service, int serviceType, Apdu message, Consumer<AppStatus> confirm) {
        withNodeOf(message.destination(), confirm, node -> {
            if (node == link.nodeId()) {
                confirm.accept(serveLocally(message).status());
            } else {
                Route route = new Route(service, node, serviceType, User.APPLICATION);
                link.data().send(route, message.toByteArray(), status -> confirm.accept(afterSending(message, status)));
            }
        });
    }

    /** Sends a request. A confirmed one is repeated until it is answered, and its response is acknowledged. */
    void call(boolean confirmed, Urgency urgency, Apdu request, Consumer<Result<byte[]>> confirm) {
        Service service = confirmed ? Service.CLMDTRA : Service.CLMDTRRNA;
        withNodeOf(
                request.destination(),
                status -> confirm.accept(Result.failed(status)),
                node -> callNode(service, urgency, node, request, confirm));
    }

    /** A confirmed request of one of the management services. */
    void manage(NetworkId to, Operation operation, int subject, byte[] body, Consumer<Result<byte[]>> confirm) {
        call(true, Urgency.MANAGEMENT, message(operation, to, subject, body), confirm);
    }

    Apdu message(Operation operation, NetworkId to, int subject, byte[] body) {
        return new Apdu(operation, to, id, AppStatus.SUCCESS, subject, body);
    }

    /** Finds the address of the data link layer, from the management node if need be. Answers keep their order. */
    void resolve(NetworkId destination, Consumer<Result<Integer>> confirm) {
        NetworkId device = destination.device();
        Integer known = device.equals(id.device()) ? Integer.valueOf(link.nodeId()) : nodes.get(device);
        if (!link.isJoined()) {
            confirm.accept(Result.failed(AppStatus.ERR_NOTREADY));
        } else if (destination.domain() != NetworkId.ALL_DOMAINS && !id.hears(destination.domain())) {
            confirm.accept(Result.failed(AppStatus.ERR_NOTEXIST));
        } else if (destination.equals(NetworkId.MANAGEMENT)
                || destination.commonAddress().isPresent()) {
            confirm.accept(Result.of(destination.commonAddress().orElse(NodeId.MANAGER)));
        } else if (known != null && !waiting.containsKey(device)) {
            confirm.accept(Result.of(known));
        } else {
            lookUp(device, confirm);
        }
    }

    @Override
    public void onData(Message message) {
        Optional<CyclicValue> cyclic = CyclicValue.read(message.data());
        if (cyclic.isPresent()) {
            cyclic.filter(value -> id.hears(value.domain())).ifPresent(onCyclic);
        } else {
            admit(message).filter(this::isMine).ifPresent(this::serveLocally);
        }
    }

    @Override
    public Optional<byte[]> onRequest(Message message) {
        return admit(message)
                .filter(request -> isMine(request) || message.destination() == link.nodeId())
                .map(request -> request.answer(
                                id, isMine(request) ? serveLocally(request) : Result.failed(AppStatus.ERR_NOTEXIST))
                        .toByteArray());
    }

    private void withNodeOf(NetworkId destination, Consumer<AppStatus> onFailure, Consumer<Integer> onFound) {
        resolve(destination, found -> found.value().ifPresentOrElse(onFound, () -> onFailure.accept(found.status())));
    }

    private Optional<Apdu> admit(Message message) {
        Optional<Apdu> apdu = Apdu.read(message.data());
        if (apdu.isEmpty()) {
            link.count(LinkError.MALFORMED);
        }
        return apdu;
    }

    private boolean isMine(Apdu apdu) {
        boolean addressed = apdu.destination().covers(id)
                || (apdu.destination().equals(NetworkId.MANAGEMENT) && link.nodeId() == NodeId.MANAGER);
        return addressed && id.hears(apdu.source().domain());
    }

    private Result<byte[]> serveLocally(Apdu request) {
        Function<Apdu, Result<byte[]>> server = servers.get(request.operation());
        return server == null ? Result.failed(AppStatus.ERR_NOTSUPPORT) : server.apply(request);
    }

    private void callNode(Service service, Urgency urgency, int node, Apdu request, Consumer<Result<byte[]>> confirm) {
        if (node == link.nodeId()) {
            confirm.accept(serveLocally(request));
            return;
        }
        Route route = new Route(service, node, urgency.serviceType(), User.APPLICATION);
        boolean taken = link.data().canSend(route);
        link.data().request(route, request.toByteArray(), outcome -> {
            AppStatus status = afterSending(request, outcome.status());
            Optional<Apdu> response = outcome.result().flatMap(this::admit);
            if (response.filter(each -> !request.destination().covers(each.source()))
                    .isPresent()) {
                nodes.remove(request.destination().device());
            }
            AppStatus failure =
                    switch (status) {
                        case SUCCESS -> AppStatus.ERR_UNKNOWN;
                        case FAILED -> taken ? AppStatus.ERR_TIMEOUT : AppStatus.FAILED;
                        default -> status;
                    };
            confirm.accept(response.map(Apdu::result).orElse(Result.failed(failure)));
        });
    }

    private AppStatus afterSending(Apdu message, LinkStatus status) {
        if (status == LinkStatus.DLS_DLDE_NO_EXIST) {
            nodes.remove(message.destination().device());
        }
        return AppStatus.of(status);
    }

    private void lookUp(NetworkId device, Consumer<Result<Integer>> confirm) {
        List<Consumer<Result<Integer>>> queue = waiting.computeIfAbsent(device, _ -> new ArrayList<>());
        if (queue.size() == MAX_WAITING) {
            confirm.accept(Result.failed(AppStatus.FAILED));
            return;
        }
        queue.add(confirm);
        if (queue.size() == 1) {
            manage(NetworkId.MANAGEMENT, Operation.QUERY_MAC_ENTRY, 0, NetworkId.TYPE.encode(device), answer -> {
                Result<Integer> node =
                        answer.read(octets -> MacEntry.TYPE.decode(octets).map(MacEntry::node));
                node.value().ifPresent(found -> nodes.put(device, found));
                waiting.remove(device);
                queue.forEach(each -> each.accept(node));
            });
        }
    }
}
