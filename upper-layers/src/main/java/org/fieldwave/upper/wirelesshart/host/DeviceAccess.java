package org.fieldwave.upper.wirelesshart.host;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.IoSystem;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Peer;

/** The gateway's way to its devices: it sends them requests, and keeps what it knows of them up to date (8.3.8, 8.3.9). */
final class DeviceAccess {
    private static final long REREAD_NS = Duration.ofMinutes(1).toNanos();
    /** With 250 devices, keeps the list within the I/O system's channels. */
    private static final int MOST_SUB_DEVICES = 64;

    private final Host host;
    private final GatewayNetwork network;
    private final Roster roster;
    private final Notifier notifier;
    private final IoSystem ioSystem;

    DeviceAccess(Host host, GatewayNetwork network, Roster roster, Notifier notifier, IoSystem ioSystem) {
        this.host = host;
        this.network = network;
        this.roster = roster;
        this.notifier = notifier;
        this.ioSystem = ioSystem;
    }

    /** A request as it goes on the air: inside command 77 for a sub-device (8.6.4). */
    static Command forAir(Member device, Command request) {
        return device.isSubDevice()
                ? IoSystem.wrap(TokenFrame.request(TokenFrame.Target.ofUniqueId(device.uniqueId), request))
                : request;
    }

    static boolean fits(Member device, Command request) {
        return request.octets() <= GatewayNetwork.MAX_COMMAND_OCTETS
                && forAir(device, request).octets() <= GatewayNetwork.MAX_COMMAND_OCTETS;
    }

    /** Asks until the device has finished, and keeps the response if it is one to cache. */
    Peer peer(Member device) {
        Peer once = (request, response) -> send(device, request, ioSystem.retries(), response);
        return (request, response) -> once.persistent(host).ask(request, result -> {
            device.cache.onResponse(request, result, host.nowNs());
            switch (request.type()) {
                case READ_UNIQUE_ID, READ_TAG, READ_LONG_TAG, WRITE_TAG, WRITE_LONG_TAG ->
                    result.values().ifPresent(device.labels::setAll);
                default -> {}
            }
            response.accept(result);
        });
    }

    private void send(Member device, Command request, int retries, Consumer<Command> response) {
        Optional<Member> radio = roster.find(device.radio.uniqueId()).filter(_ -> roster.has(device));
        if (radio.isEmpty()) {
            response.accept(request.refuse(ResponseCode.DELAY_DEAD));
            return;
        }
        Command sent = forAir(device, request);
        device.traffic.countRequest();
        ioSystem.traffic().countRequest();
        network.request(device.radio, List.of(sent), reply -> {
            if (reply.isEmpty() && retries > 0) {
                send(device, request, retries - 1, response);
                return;
            }
            reply.ifPresent(tpdu -> {
                device.traffic.countResponse();
                ioSystem.traffic().countResponse();
                onStatus(radio.get(), tpdu.deviceStatus());
            });
            Command result = Peer.responseTo(sent, reply);
            response.accept(device.isSubDevice() ? unwrap(device, request, result) : result);
        });
    }

    private Command unwrap(Member device, Command request, Command wrapped) {
        Optional<TokenFrame> frame = IoSystem.unwrap(wrapped);
        frame.ifPresent(inner -> onStatus(device, inner.deviceStatus()));
        boolean pending = ResponseCode.isPending(wrapped.responseCode());
        return frame.map(TokenFrame::command)
                .orElseGet(() -> request.refuse(pending ? wrapped.responseCode() : ResponseCode.DELAY_DEAD));
    }

    void onStatus(Member device, int status) {
        if (status != device.status) {
            device.status = status;
            device.cache.forgetStatus();
            notifier.changed(Change.DEVICE_STATUS, device.uniqueId, CommandType.READ_ADDITIONAL_STATUS.number());
        }
        if ((status & HartDevice.CONFIGURATION_CHANGED) != 0) {
            identify(device);
        }
    }

    /** Reads a device's identity, its long tag and any sub-devices, and takes note of its configuration change. */
    void identify(Member device) {
        if (device.beingRead) {
            return;
        }
        device.beingRead = true;
        device.cache.forgetLabels();
        Peer peer = peer(device);
        peer.ask(CommandType.READ_UNIQUE_ID.request(), identity -> {
            if (identity.succeeded()) {
                readLongTag(device, () -> listSubDevices(device, () -> finishReading(device)));
            } else if (roster.has(device)) {
                later(() -> {
                    device.beingRead = false;
                    identify(device);
                });
            }
        });
    }

    /** A HART 5 sub-device has none, so the one that its adapter gave stands in (8.3.8). */
    private void readLongTag(Member device, Runnable next) {
        Command request = CommandType.READ_LONG_TAG.request();
        peer(device).ask(request, response -> {
            if (response.responseCode() == ResponseCode.NOT_IMPLEMENTED) {
                device.cache.onResponse(request, request.reply(device.labels), host.nowNs());
            }
            next.run();
        });
    }

    private void finishReading(Member device) {
        notifier.changed(Change.CONFIGURATION, device.uniqueId, CommandType.READ_UNIQUE_ID.number());
        if ((device.status & HartDevice.CONFIGURATION_CHANGED) == 0) {
            device.beingRead = false;
            return;
        }
        // With the counter that was read, so that a change made meanwhile keeps the flag up.
        peer(device).ask(CommandType.RESET_CONFIGURATION_CHANGED.request(device.labels), response -> {
            if (response.succeeded()) {
                device.beingRead = false;
            } else {
                // Or a device whose flag will not clear would be read again at each burst.
                later(() -> device.beingRead = false);
            }
        });
    }

    private void later(Runnable action) {
        host.newTimer(action).wakeAt(host.nowNs() + REREAD_NS);
    }

    private void listSubDevices(Member adapter, Runnable next) {
        if (!adapter.isAdapter()) {
            next.run();
            return;
        }
        peer(adapter)
                .ask(
                        CommandType.READ_IO_CAPABILITIES.request(),
                        response -> response.values()
                                .ifPresentOrElse(
                                        fields -> listFrom(
                                                adapter,
                                                1,
                                                Math.min(fields.get(Field.DEVICES_DETECTED) - 1, MOST_SUB_DEVICES),
                                                new HashSet<>(),
                                                next),
                                        next));
    }

    private void listFrom(Member adapter, int index, int count, Set<Long> found, Runnable next) {
        if (index > count) {
            roster.removeIf(member ->
                    member.isSubDevice() && member.radio.equals(adapter.radio) && !found.contains(member.uniqueId));
            next.run();
            return;
        }
        peer(adapter)
                .ask(CommandType.READ_SUB_DEVICE_IDENTITY.request(Values.of(Field.SUB_DEVICE, index)), response -> {
                    response.values().filter(_ -> roster.has(adapter)).ifPresent(fields -> {
                        long uniqueId = Nameplate.uniqueIdOf(fields);
                        found.add(uniqueId);
                        if (roster.find(uniqueId).isEmpty()) {
                            Member wired = new Member(uniqueId, adapter.radio, fields.get(Field.LONG_TAG));
                            roster.add(wired);
                            identify(wired);
                        }
                    });
                    listFrom(adapter, index + 1, count, found, next);
                });
    }
}
