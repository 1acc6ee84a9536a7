package org.fieldwave.upper.wirelesshart.device;

import java.util.List;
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
    private final FieldDevice itself;

    private Handheld(Host host, FieldDevice itself) {
        this.host = host;
        this.itself = itself;
    }

    /** Powers the handheld up: it joins like any other device (10.3). */
    public static Handheld start(Host host, DeviceNetwork network, Instrument instrument) {
        return new Handheld(host, FieldDevice.start(host, network, instrument));
    }

    /** The gateway, which answers a handheld's reads about the network (10.3.2). */
    public Peer gateway() {
        return itself.peer(Address.GATEWAY);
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
     * Maintains one device over the air (10.4): learns its nickname, has its handheld superframe turned on, sends it the
     * requests, and has the superframe turned off. If the device cannot be reached, the responses are just that failure.
     */
    public void maintain(long uniqueId, List<Command> requests, Consumer<List<Command>> responses) {
        Command lookUp = CommandType.READ_DEVICE_BY_UNIQUE_ID.request(Values.of(Field.UNIQUE_ID, uniqueId));
        gateway()
                .ask(
                        lookUp,
                        found -> found.values()
                                .ifPresentOrElse(
                                        fields ->
                                                maintain(itself.peer(fields.get(Field.NICKNAME)), requests, responses),
                                        () -> responses.accept(List.of(found))));
    }

    private static void maintain(Peer device, List<Command> requests, Consumer<List<Command>> responses) {
        device.ask(CommandType.READ_HANDHELD_SUPERFRAME.request(), superframe -> {
            if (superframe.responseCode() == ResponseCode.DELAY_DEAD) {
                responses.accept(List.of(superframe));
                return;
            }
            askInTurn(
                    device,
                    switching(superframe, Codes.SUPERFRAME_ACTIVE),
                    _ -> askInTurn(
                            device,
                            requests,
                            answers -> askInTurn(device, switching(superframe, 0), _ -> responses.accept(answers))));
        });
    }

    /** Nothing, if the device has no handheld superframe. */
    private static List<Command> switching(Command superframe, int activeFlag) {
        return superframe.values().stream()
                .map(fields -> fields.set(Field.SUPERFRAME_FLAGS, Codes.SUPERFRAME_HANDHELD | activeFlag))
                .map(CommandType.WRITE_HANDHELD_MODE::request)
                .toList();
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
