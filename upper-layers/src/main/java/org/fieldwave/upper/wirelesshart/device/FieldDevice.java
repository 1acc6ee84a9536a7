package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.DeviceApplication;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.service.BlockClient;
import org.fieldwave.upper.wirelesshart.service.BlockServer;
import org.fieldwave.upper.wirelesshart.service.Condition;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.Peer;

/** A field device's application (clause 6), from power-up to the loss of power. Use it on its node's thread. */
public final class FieldDevice implements DeviceApplication {
    private static final int DELAYED_RESPONSES = 8;
    private static final int BLOCK_SERVICE_ID = 65;
    private static final Duration BLOCK_PERIOD = Duration.ofSeconds(1);
    /** Lets the response to command 42 go first. */
    private static final long RESET_DELAY_NS = Duration.ofSeconds(1).toNanos();

    private final Host host;
    private final DeviceNetwork network;
    private final HartDevice device;
    private final BurstMode bursts;
    private final Events events;
    private final BlockServer blocks;
    private final Set<Consumer<Optional<Tpdu>>> awaitedReplies = new LinkedHashSet<>();

    FieldDevice(Host host, DeviceNetwork network, Instrument instrument, IntFunction<Optional<Source>> subDevices) {
        this.host = host;
        this.network = network;
        device = new HartDevice(host, instrument.nameplate(), instrument.variables(), network::utc, DELAYED_RESPONSES);
        Optional<Source> itself = Optional.of(new OwnData(device));
        Publishing publishing =
                new Publishing(host, network, device, index -> index == 0 ? itself : subDevices.apply(index));
        bursts = new BurstMode(publishing, instrument.bursts());
        events = new Events(publishing, instrument.events());
        blocks = new BlockServer(device.commands(), instrument::port, this::holdBlockService);
        Timer reset = host.newTimer(network::rejoin);
        device.onReset(() -> reset.wakeAt(host.nowNs() + RESET_DELAY_NS));
    }

    /** Powers the device up: it starts to look for its network. */
    public static FieldDevice start(Host host, DeviceNetwork network, Instrument instrument) {
        FieldDevice started = new FieldDevice(host, network, instrument, _ -> Optional.empty());
        network.start(started);
        return started;
    }

    /** Sets the six octets of command 48 whose meaning is the maker's. A change is an event. */
    public void setStatus(long bits) {
        device.setSpecificStatus(bits);
    }

    /** Sends a block to the gateway (6.3.3), and tells whether it arrived. */
    public void sendBlock(int port, byte[] block, Consumer<Boolean> arrived) {
        holdBlockService(true);
        BlockClient.exchange(peer(Address.GATEWAY), port, block, result -> {
            holdBlockService(false);
            arrived.accept(result.isPresent());
        });
    }

    /** The wired port (6.2). It reaches all of this device, its join key included, and none of the network. */
    public WiredSlave maintenancePort() {
        return WiredSlave.of(device, (request, response) -> {
            if (request.type() == CommandType.POLL_SUB_DEVICE) {
                response.accept(request.refuse(ResponseCode.ACCESS_RESTRICTED));
            } else {
                network.answerOnMaintenancePort(request)
                        .ifPresentOrElse(response, () -> device.answer(request, response));
            }
        });
    }

    @Override
    public void answer(Command request, Consumer<Command> response) {
        device.answer(request, response);
    }

    @Override
    public int deviceStatus() {
        return network.isOnline() ? device.reportStatus() : device.status();
    }

    @Override
    public int extendedStatus() {
        return 0;
    }

    @Override
    public void onOnline() {
        bursts.restart();
        events.restart();
    }

    @Override
    public void onOffline() {
        device.delayed().abandon();
        blocks.abandon();
        bursts.restart();
        device.set(Condition.BLOCK_TRANSFER_PENDING, false);
        List.copyOf(awaitedReplies).forEach(reply -> reply.accept(Optional.empty()));
    }

    HartDevice device() {
        return device;
    }

    /** Whoever has this nickname. A request fails at once while the device is offline, or when it goes so. */
    Peer peer(int nickname) {
        Peer once = (request, response) -> {
            Consumer<Optional<Tpdu>> reply = tpdu -> response.accept(Peer.responseTo(request, tpdu));
            Consumer<Optional<Tpdu>> tracked = new Consumer<>() {
                @Override
                public void accept(Optional<Tpdu> tpdu) {
                    if (awaitedReplies.remove(this)) {
                        reply.accept(tpdu);
                    }
                }
            };
            awaitedReplies.add(tracked);
            if (network.isOnline()) {
                network.request(nickname, List.of(request), tracked);
            } else {
                tracked.accept(Optional.empty());
            }
        };
        return once.persistent(host);
    }

    /** Without a service of its own, a transfer goes on over the maintenance links, and the status says so. */
    private void holdBlockService(boolean wanted) {
        if (wanted && network.isOnline()) {
            network.requestService(
                    BLOCK_SERVICE_ID,
                    Codes.Domain.BLOCK_TRANSFER,
                    BLOCK_PERIOD,
                    granted -> device.set(Condition.BLOCK_TRANSFER_PENDING, granted.isEmpty()));
        } else if (network.isOnline()) {
            network.deleteService(BLOCK_SERVICE_ID);
            device.set(Condition.BLOCK_TRANSFER_PENDING, false);
        }
    }

    private record OwnData(HartDevice device) implements Source {
        @Override
        public void read(Command request, long periodNs, Consumer<Command> response) {
            response.accept(device.readings()
                    .sampleFor(periodNs, () -> device.commands().answerAtOnce(request)));
        }

        @Override
        public boolean publishes(int commandNumber) {
            return device.commands().isQuery(commandNumber);
        }

        @Override
        public int deviceStatus() {
            return device.status();
        }

        @Override
        public int changeCounter() {
            return device.nameplate().changeCounter();
        }

        @Override
        public Command forGateway(Command response) {
            return response;
        }
    }
}
