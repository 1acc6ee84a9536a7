package org.fieldwave.upper.wirelesshart.host;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Units;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.GatewayApplication;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.fieldwave.upper.wirelesshart.service.Condition;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.IoSystem;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Readings;
import org.fieldwave.upper.wirelesshart.service.Traffic;

/** A gateway's application, from power-up to the loss of power. Use it on the gateway's thread. */
public final class HostSide implements GatewayApplication {
    /** How long a host's request is held for the device's response before a delayed response starts. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** Table 8's packet buffers. */
    private static final int DELAYED_RESPONSES = 500;

    private static final int CHANNELS = 16;

    private final Host host;
    private final GatewayNetwork network;
    private final ValueTable values;
    private final HartDevice gateway;
    private final Roster roster = new Roster();
    private final Notifier notifier;
    private final IoSystem ioSystem;
    private final DeviceAccess access;
    private final Traffic clientTraffic = new Traffic();
    private final Mailbox mailbox;
    private final GatewaySettings settings;

    private HostSide(Host host, GatewayNetwork network, ValueTable values, HostInterface hosts, StateStore store) {
        this.host = host;
        this.network = network;
        this.values = values;
        gateway = new HartDevice(host, hosts.nameplate(), List.of(), Optional::empty, DELAYED_RESPONSES);
        notifier = new Notifier(host, gateway, hosts.clients());
        ioSystem = new IoSystem(gateway, CHANNELS, roster::listed);
        access = new DeviceAccess(host, network, roster, notifier, ioSystem);
        mailbox = new Mailbox(gateway.commands());
        GatewayCommands.serve(gateway, network, roster, access);
        gateway.commands().slow(CommandType.SEND_TO_SUB_DEVICE, this::tunnel);
        gateway.commands()
                .read(
                        CommandType.READ_CLIENT_STATISTICS,
                        () -> clientTraffic
                                .fields()
                                .set(
                                        Field.FORWARDED,
                                        ioSystem.traffic().fields().get(Field.REQUESTS))
                                .set(Field.RETURNED, ioSystem.traffic().fields().get(Field.RESPONSES)));
        gateway.onReset(() -> {
            abandon();
            roster.removeIf(_ -> true);
            network.devices().forEach(this::onJoined);
        });
        settings = new GatewaySettings(store, gateway);
        if (network.startedWarm()) {
            gateway.noteWarmStart();
        }
    }

    /** Powers the gateway's application up, and lets hosts reach it. */
    public static HostSide start(
            Host host, GatewayNetwork network, ValueTable values, HostInterface hosts, StateStore store) {
        HostSide side = new HostSide(host, network, values, hosts, store);
        hosts.attach(side);
        values.sendSetpointsBy(side::writeSetpoint);
        network.start(side);
        return side;
    }

    /**
     * Writes a device's secondary variable, in that variable's units. Returns whether it is on its way.
     *
     * @param acknowledged false for a periodic setpoint, which the next one will replace anyway
     */
    public boolean writeSetpoint(JoinedDevice device, double value, boolean acknowledged) {
        return roster.find(device.uniqueId())
                .filter(member -> writeSetpoint(member, value, acknowledged))
                .isPresent();
    }

    private boolean writeSetpoint(String tag, double value) {
        return roster.all()
                .filter(member -> member.tag().equalsIgnoreCase(tag)
                        && member.labels.find(Field.LAST_VARIABLE).orElse(1) > 0)
                .findFirst()
                .filter(member -> writeSetpoint(member, value, true))
                .isPresent();
    }

    private boolean writeSetpoint(Member device, double value, boolean acknowledged) {
        Command request = CommandType.WRITE_VARIABLE.request(Values.of(Field.VARIABLE, Readings.SECONDARY)
                .set(Field.FIXED, 1)
                .set(Field.UNITS, Units.NOT_USED)
                .set(Field.VALUE, (float) value)
                .set(Field.VARIABLE_STATUS, Readings.GOOD));
        if (!acknowledged) {
            return network.send(device.radio, List.of(request));
        }
        network.request(device.radio, List.of(DeviceAccess.forAir(device, request)), _ -> {});
        return true;
    }

    void abandon() {
        gateway.delayed().abandon();
        mailbox.clear();
    }

    void answerHost(HostClient client, TokenFrame request, Consumer<TokenFrame> response) {
        clientTraffic.countRequest();
        Optional<Member> device = gateway.nameplate().isAddressedBy(request) ? Optional.empty() : addressee(request);
        Consumer<Command> reply = result -> {
            clientTraffic.countResponse();
            if (device.isEmpty() && result.succeeded()) {
                settings.onDone(request.command());
            }
            int status = device.map(member -> member.status).orElseGet(gateway::reportStatus);
            response.accept(
                    request.answer(status, TokenFrame.fits(result) ? result : result.refuse(ResponseCode.TOO_LONG)));
        };
        Command command = request.command();
        if (device.isEmpty() && !gateway.nameplate().isAddressedBy(request)) {
            // On a wire there would be silence, but a HART-IP client is owed an answer.
            reply.accept(command.refuse(ResponseCode.DELAY_DEAD));
            return;
        }
        Notifier.answer(client, command, device.map(member -> member.uniqueId).orElse(HostClient.ALL), roster)
                .ifPresentOrElse(
                        reply,
                        () -> device.ifPresentOrElse(
                                member -> passThrough(member, command, reply), () -> gateway.answer(command, reply)));
    }

    private Optional<Member> addressee(TokenFrame request) {
        if (request.target().isBroadcast()) {
            return roster.all()
                    .filter(member -> Nameplate.isSoughtBy(request.command(), member.labels))
                    .findFirst();
        }
        return request.target().isLong() ? roster.find(request.target().device()) : Optional.empty();
    }

    /** 8.6.3. */
    private void passThrough(Member device, Command request, Consumer<Command> response) {
        Optional<Command> cached = device.isIdentified() && Nameplate.isSoughtBy(request, device.labels)
                ? Optional.of(request.reply(device.labels))
                : device.cache.find(request, host.nowNs());
        if (cached.isPresent()) {
            response.accept(cached.get());
        } else if (DeviceAccess.fits(device, request)) {
            gateway.delayed()
                    .answer(
                            device.uniqueId,
                            request,
                            PATIENCE,
                            result -> access.peer(device).ask(request, result),
                            response);
        } else {
            response.accept(request.refuse(ResponseCode.TOO_LONG));
        }
    }

    private void tunnel(Command request, Values fields, Consumer<Command> response) {
        Optional<TokenFrame> frame = IoSystem.unwrap(request).filter(_ -> ioSystem.hasChannel(fields));
        Optional<Member> device = frame.flatMap(this::addressee);
        if (frame.isEmpty() || device.isEmpty()) {
            response.accept(
                    request.refuse(frame.isEmpty() ? ResponseCode.INVALID_SELECTION : IoSystem.NO_SUCH_SUB_DEVICE));
            return;
        }
        passThrough(
                device.get(),
                frame.get().command(),
                result -> response.accept(
                        ResponseCode.isPending(result.responseCode())
                                ? request.refuse(result.responseCode())
                                : IoSystem.wrap(frame.get().answer(device.get().status, result))));
    }

    @Override
    public void onJoined(JoinedDevice device) {
        Member member = new Member(device.uniqueId(), device, device.tag());
        roster.removeIf(known -> known.isSubDevice() && known.radio.uniqueId() == device.uniqueId());
        roster.add(member);
        access.identify(member);
        onListChange(device);
    }

    @Override
    public void onLeft(JoinedDevice device) {
        roster.removeIf(member -> member.radio.uniqueId() == device.uniqueId());
        mailbox.forget(device.uniqueId());
        onListChange(device);
    }

    private void onListChange(JoinedDevice device) {
        gateway.set(Condition.SUB_DEVICE_LIST_CHANGED, true);
        notifier.changed(Change.TOPOLOGY, device.uniqueId(), CommandType.READ_DEVICE_BY_UNIQUE_ID.number());
    }

    @Override
    public void onReconfigured(JoinedDevice device) {
        notifier.changed(Change.TOPOLOGY, device.uniqueId(), CommandType.READ_DEVICE_GRAPHS.number());
        notifier.changed(Change.SCHEDULE, device.uniqueId(), CommandType.READ_DEVICE_STATISTICS.number());
    }

    @Override
    public void onPublished(JoinedDevice device, Tpdu responses, Duration latency) {
        long madeNs = host.nowNs() - latency.toNanos();
        roster.find(device.uniqueId()).ifPresent(member -> {
            member.countLatency(latency);
            access.onStatus(member, responses.deviceStatus());
            for (Command response : responses.commands()) {
                IoSystem.unwrap(response)
                        .ifPresentOrElse(
                                frame -> onPublishedFor(member, frame, madeNs), () -> take(member, response, madeNs));
            }
        });
    }

    /** An adapter may publish before the gateway has listed its sub-devices; it speaks for none but its own. */
    private void onPublishedFor(Member adapter, TokenFrame frame, long madeNs) {
        roster.find(frame.target().device())
                .filter(wired -> wired.radio.equals(adapter.radio))
                .ifPresent(wired -> {
                    access.onStatus(wired, frame.deviceStatus());
                    take(wired, frame.command(), madeNs);
                });
    }

    private void take(Member device, Command response, long madeNs) {
        if (response.succeeded()) {
            device.traffic.countBurst();
            ioSystem.traffic().countBurst();
            device.cache.onPublished(response, madeNs);
            notifier.published(device, response);
            ProcessValues.in(response, device.tag(), network.networkNs()).forEach(values::post);
        }
    }

    /** Devices and handhelds may read, and send blocks, but change nothing. */
    @Override
    public Command answer(JoinedDevice device, Command request) {
        if (request.type() == CommandType.CONTROL_TRANSFER || request.type() == CommandType.TRANSFER_BLOCK) {
            return mailbox.answer(device.uniqueId(), request);
        }
        if (!gateway.commands().isQuery(request.number())) {
            return request.refuse(ResponseCode.ACCESS_RESTRICTED);
        }
        Command response = gateway.commands().answerAtOnce(request);
        return response.octets() <= GatewayNetwork.MAX_COMMAND_OCTETS
                ? response
                : request.refuse(ResponseCode.TOO_LONG);
    }
}
