package org.fieldwave.upper.wirelesshart.device;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.service.Peer;

/** A handheld (clause 10): a wired master, a network device that reads diagnostics, and a maintenance device. */
public final class Handheld {
    private final Host host;
    private final DeviceNetwork network;
    private final FieldDevice itself;
    /** What is to be done by air, one at a time. Each calls {@link #finish}. */
    private final Deque<Runnable> jobs = new ArrayDeque<>();

    private boolean busy;

    private Handheld(Host host, DeviceNetwork network, Instrument instrument) {
        this.host = host;
        this.network = network;
        itself = FieldDevice.start(host, network, instrument);
        host.every(Peer.PAUSE.toNanos(), this::startNextJob);
    }

    /** Powers the handheld up: it joins like any other device (10.3). */
    public static Handheld start(Host host, DeviceNetwork network, Instrument instrument) {
        return new Handheld(host, network, instrument);
    }

    /** Reads from the gateway (10.3.2), once the handheld is on the network. */
    public void askGateway(List<Command> requests, Consumer<List<Command>> responses) {
        jobs.add(() -> askInTurn(itself.peer(Address.GATEWAY), requests, answers -> finish(responses, answers)));
    }

    /** A device on a wire (10.2), such as a maintenance port. */
    public Peer wired(WiredLoop loop, long uniqueId) {
        Peer once = (request, response) -> loop.visit(
                TokenFrame.request(TokenFrame.Target.ofUniqueId(uniqueId), request),
                heard -> response.accept(
                        heard.map(TokenFrame::command).orElseGet(() -> request.refuse(ResponseCode.DELAY_DEAD))));
        return once.persistent(host);
    }

    /**
     * Maintains a device within its own reach (10.4): learns its nickname, visits it, has its maintenance superframe turned
     * on, sends it the requests, and has the superframe turned off. If that cannot be done, the responses are just the failure.
     */
    public void maintain(long uniqueId, List<Command> requests, Consumer<List<Command>> responses) {
        Command lookUp = CommandType.READ_DEVICE_BY_UNIQUE_ID.request(Values.of(Field.UNIQUE_ID, uniqueId));
        jobs.add(() -> itself.peer(Address.GATEWAY)
                .ask(
                        lookUp,
                        identity -> identity.values()
                                .ifPresentOrElse(
                                        fields -> visit(fields.get(Field.NICKNAME), requests, answers -> {
                                            network.endVisit();
                                            finish(responses, answers);
                                        }),
                                        () -> finish(responses, List.of(identity)))));
    }

    private void visit(int nickname, List<Command> requests, Consumer<List<Command>> responses) {
        Values superframe = maintenanceSuperframe().orElseThrow();
        Command turnOn = mode(superframe, Codes.SUPERFRAME_ACTIVE);
        Peer device = itself.peer(nickname);
        Consumer<Command> carryOn = turnedOn -> {
            if (turnedOn.succeeded()) {
                askInTurn(device, requests, answers -> device.ask(mode(superframe, 0), _ -> responses.accept(answers)));
            } else {
                responses.accept(List.of(turnedOn));
            }
        };
        network.visit(nickname, found -> {
            if (found) {
                device.ask(turnOn, carryOn);
            } else {
                carryOn.accept(turnOn.refuse(ResponseCode.DELAY_DEAD));
            }
        });
    }

    private static Command mode(Values superframe, int activeFlag) {
        return CommandType.WRITE_HANDHELD_MODE.request(
                superframe.set(Field.SUPERFRAME_FLAGS, Codes.SUPERFRAME_HANDHELD | activeFlag));
    }

    /** The manager installs the same one in the handheld as in every device. */
    private Optional<Values> maintenanceSuperframe() {
        return network.answerOnMaintenancePort(CommandType.READ_HANDHELD_SUPERFRAME.request())
                .flatMap(Command::values);
    }

    private void startNextJob() {
        if (!busy
                && !jobs.isEmpty()
                && network.isOnline()
                && maintenanceSuperframe().isPresent()) {
            busy = true;
            jobs.remove().run();
        }
    }

    private void finish(Consumer<List<Command>> responses, List<Command> answers) {
        busy = false;
        responses.accept(answers);
    }

    /** Sends requests one after another, and gives their responses in order. */
    public static void askInTurn(Peer peer, List<Command> requests, Consumer<List<Command>> responses) {
        if (requests.isEmpty()) {
            responses.accept(List.of());
            return;
        }
        peer.ask(
                requests.getFirst(),
                first -> askInTurn(
                        peer,
                        requests.subList(1, requests.size()),
                        rest -> responses.accept(
                                Stream.concat(Stream.of(first), rest.stream()).toList())));
    }
}
