package org.fieldwave.upper.wirelesshart.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.host.HostClient;
import org.fieldwave.upper.wirelesshart.host.HostInterface;
import org.fieldwave.upper.wirelesshart.host.HostSide;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;
import org.fieldwave.upper.wirelesshart.port.DeviceApplication;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.port.GatewayApplication;
import org.fieldwave.upper.wirelesshart.port.GatewayNetwork;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.fieldwave.upper.wirelesshart.service.Peer;

/** A gateway and its devices, joined by a perfect network with a fixed delay, and a host application in front. */
public final class Bench implements GatewayNetwork {
    public static final long GATEWAY = Address.GATEWAY_UNIQUE_ID;

    private static final Duration HOP = Duration.ofMillis(100);
    private static final Instant START = Instant.parse("2030-05-06T00:00:00Z");

    public final BenchHost host = new BenchHost();
    public final ValueTable table = new ValueTable(Runnable::run);
    public final HostInterface hosts = new HostInterface("bench-gateway");
    public final List<ProcessValue> values = new ArrayList<>();
    public final List<TokenFrame> publications = new ArrayList<>();
    /** The requests that the gateway has sent over the air. */
    public final List<Command> sent = new ArrayList<>();
    /** What the manager grants for the period that a device asks, and how long it takes over that. */
    public Function<Duration, Optional<Duration>> grant = Optional::of;

    public Duration managerDelay = Duration.ofSeconds(1);

    private final HostClient client = new HostClient(publications::add);
    private final Map<Integer, Radio> radios = new TreeMap<>();
    private final StateStore store = StateStore.inMemory();
    private GatewayApplication gateway;

    public Bench() {
        HostSide.start(host, this, table, hosts, store);
        table.subscribe(values::add);
    }

    public void run(int seconds) {
        host.run(Duration.ofSeconds(seconds));
    }

    /** The network side of a device, which joins as soon as it is started. */
    public Radio radio(long uniqueId) {
        Radio radio = new Radio(new JoinedDevice(uniqueId, radios.size() + 2, "unread"));
        radios.put(radio.joined.nickname(), radio);
        return radio;
    }

    /** Asks as a host, and waits for the first response. */
    public Command ask(long uniqueId, Command request) {
        return exchange(TokenFrame.request(TokenFrame.Target.ofUniqueId(uniqueId), request))
                .command();
    }

    public TokenFrame exchange(TokenFrame request) {
        return await(response -> hosts.request(client, request, response));
    }

    /** The fields of a response that must be a success. */
    public Values read(long uniqueId, Command request) {
        Command response = ask(uniqueId, request);
        assertThat(response.responseCode()).as("%s", response).isZero();
        return response.values().orElseThrow();
    }

    /** A device as a host reaches it. */
    public Peer peer(long uniqueId) {
        Peer once = (request, response) -> hosts.request(
                client,
                TokenFrame.request(TokenFrame.Target.ofUniqueId(uniqueId), request),
                frame -> host.after(HOP, () -> response.accept(frame.command())));
        return once.persistent(host);
    }

    /** Runs until the work has given its one result. */
    public <T> T await(Consumer<Consumer<T>> work) {
        List<T> results = new ArrayList<>();
        work.accept(results::add);
        for (int steps = 0; results.isEmpty() && steps < 10_000; steps++) {
            host.run(Duration.ofMillis(50));
        }
        assertThat(results).hasSize(1);
        return results.getFirst();
    }

    @Override
    public void start(GatewayApplication application) {
        gateway = application;
    }

    @Override
    public boolean startedWarm() {
        return false;
    }

    @Override
    public List<JoinedDevice> devices() {
        return radios.values().stream()
                .filter(Radio::isOnline)
                .map(radio -> radio.joined)
                .toList();
    }

    @Override
    public long networkNs() {
        return host.nowNs();
    }

    @Override
    public void request(JoinedDevice device, List<Command> requests, Consumer<Optional<Tpdu>> reply) {
        sent.addAll(requests);
        radios.get(device.nickname()).deliver(requests.getFirst(), reply);
    }

    @Override
    public boolean send(JoinedDevice device, List<Command> requests) {
        request(device, requests, _ -> {});
        return true;
    }

    @Override
    public void requestService(JoinedDevice device, Duration period) {}

    @Override
    public boolean hasService(JoinedDevice device) {
        return true;
    }

    @Override
    public long missedCounters(JoinedDevice device) {
        return 0;
    }

    @Override
    public Command askManager(Command request) {
        return request.type() == CommandType.READ_NETWORK_ID
                ? request.reply(Values.of(Field.NETWORK_ID, 7))
                : request.refuse(ResponseCode.BUSY);
    }

    private static Tpdu carrying(int status, Command response) {
        return new Tpdu(true, true, false, 0, status, 0, List.of(response));
    }

    public final class Radio implements DeviceNetwork {
        public final Set<Integer> services = new HashSet<>();
        private final JoinedDevice joined;
        private DeviceApplication application;
        private boolean online;

        private Radio(JoinedDevice joined) {
            this.joined = joined;
        }

        private void deliver(Command request, Consumer<Optional<Tpdu>> reply) {
            assertThat(request.octets()).isLessThanOrEqualTo(MAX_COMMAND_OCTETS);
            host.after(
                    HOP,
                    () -> application.answer(request, response -> {
                        assertThat(response.octets()).isLessThanOrEqualTo(MAX_COMMAND_OCTETS + 16);
                        Tpdu tpdu = carrying(application.deviceStatus(), response);
                        host.after(HOP, () -> reply.accept(Optional.of(tpdu)));
                    }));
        }

        public void leave() {
            online = false;
            services.clear();
            application.onOffline();
            gateway.onLeft(joined);
        }

        @Override
        public void start(DeviceApplication started) {
            application = started;
            host.after(HOP, () -> {
                online = true;
                application.onOnline();
                gateway.onJoined(joined);
            });
        }

        @Override
        public void visit(int nickname, Consumer<Boolean> found) {
            host.after(HOP, () -> found.accept(true));
        }

        @Override
        public void endVisit() {
            rejoin();
        }

        @Override
        public boolean isOnline() {
            return online;
        }

        @Override
        public void rejoin() {
            leave();
            start(application);
        }

        @Override
        public Optional<Command> answerOnMaintenancePort(Command request) {
            if (request.type() == CommandType.READ_HANDHELD_SUPERFRAME) {
                return Optional.of(request.reply(
                        Values.of(Field.SUPERFRAME, 1).set(Field.SLOTS, 100).set(Field.SUPERFRAME_FLAGS, 0x80)));
            }
            return Optional.of(request)
                    .filter(_ -> request.type() == CommandType.WRITE_NETWORK_ID)
                    .map(write -> write.answer(write::reply));
        }

        @Override
        public long networkNs() {
            return host.nowNs();
        }

        @Override
        public Optional<Instant> utc() {
            return Optional.of(START.plusNanos(host.nowNs()));
        }

        @Override
        public void requestService(int id, Codes.Domain domain, Duration period, Consumer<Optional<Duration>> granted) {
            services.add(id);
            host.after(managerDelay, () -> granted.accept(grant.apply(period)));
        }

        @Override
        public void deleteService(int id) {
            services.remove(id);
        }

        @Override
        public long nextPublishNs(Duration period) {
            return (host.nowNs() / period.toNanos() + 1) * period.toNanos();
        }

        @Override
        public boolean publish(Codes.Domain domain, List<Command> responses) {
            Tpdu tpdu = carrying(application.deviceStatus(), responses.getFirst());
            host.after(HOP, () -> gateway.onPublished(joined, tpdu, HOP));
            return online;
        }

        @Override
        public void request(int peerNickname, List<Command> requests, Consumer<Optional<Tpdu>> reply) {
            if (peerNickname == Address.GATEWAY) {
                host.after(
                        HOP, () -> reply.accept(Optional.of(carrying(0, gateway.answer(joined, requests.getFirst())))));
            } else if (requests.getFirst().type() == CommandType.WRITE_HANDHELD_MODE) {
                Command request = requests.getFirst();
                reply.accept(Optional.of(carrying(0, request.answer(request::reply))));
            } else {
                radios.get(peerNickname).deliver(requests.getFirst(), reply);
            }
        }
    }
}
