package org.fieldwave.upper.wirelesshart.network;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.port.JoinedDevice;
import org.jspecify.annotations.Nullable;

/**
 * The private wire between a gateway, its access points and the manager (9.1.9), which the standard leaves open. Here
 * they share a process and a thread. Each end plugs itself in when it starts, and is unplugged when it fails.
 */
public final class Backbone {
    /** An access point, as the others see it. */
    public interface AccessPointEnd {
        long uniqueId();

        /** Empty until the manager has configured it, and after each restart. */
        OptionalInt nickname();

        Command execute(Command request);

        /** Queues a packet for the air, and tells whether there was room. */
        boolean send(byte[] npdu, Priority priority);

        /** The same, to a neighbour that passes it on by its graph. */
        boolean sendBy(int firstHop, byte[] npdu, Priority priority);

        /** Empty if it has not been given the time, or the gateway has been away too long. */
        Optional<NetworkTime> time();
    }

    /** The gateway, as the others see it. It keeps the network's time. */
    public interface GatewayEnd {
        NetworkTime time();

        void onPacket(Npdu packet);

        /** Gives the key of a device's session, or the next one, before the device has it. */
        void expectKey(JoinedDevice device, Key key);

        /** False for a device that joined before the gateway last started. */
        boolean hasKey(int nickname);

        /** Says that the device has its key, and how it is reached. */
        void setDownlink(int nickname, Downlink downlink);

        void remove(int nickname);

        /** The period at which the gateway wants to send setpoints to a device, if it does. */
        Optional<Duration> setpointPeriod(int nickname);

        /** Whether hosts are asking so much of a device that it needs more bandwidth (8.6.1). */
        boolean isInDemand(int nickname);
    }

    /** The active manager, as the others see it. */
    public interface ManagerEnd {
        void onPacket(Npdu packet);

        /** Takes an access point's reports and alarms. */
        void onReport(int accessPoint, List<Command> reports);

        /** Answers a host, through the gateway. */
        Command ask(Command request);
    }

    private final List<AccessPointEnd> accessPoints = new ArrayList<>();
    private @Nullable GatewayEnd gateway;
    private @Nullable ManagerEnd manager;

    public List<AccessPointEnd> accessPoints() {
        return Collections.unmodifiableList(accessPoints);
    }

    public Optional<AccessPointEnd> accessPoint(int nickname) {
        return accessPoints.stream()
                .filter(each -> each.nickname().equals(OptionalInt.of(nickname)))
                .findFirst();
    }

    public Optional<GatewayEnd> gateway() {
        return Optional.ofNullable(gateway);
    }

    /** The gateway's time. While it is away, the first access point that has the time keeps it for all. */
    public Optional<NetworkTime> time() {
        return gateway()
                .map(GatewayEnd::time)
                .or(() -> accessPoints.stream()
                        .flatMap(each -> each.time().stream())
                        .findFirst());
    }

    public Optional<ManagerEnd> manager() {
        return Optional.ofNullable(manager);
    }

    public void plug(AccessPointEnd end) {
        accessPoints.add(end);
    }

    public void plug(GatewayEnd end) {
        gateway = end;
    }

    public void plug(ManagerEnd end) {
        manager = end;
    }

    public void unplug(AccessPointEnd end) {
        accessPoints.remove(end);
    }

    public void unplugGateway() {
        gateway = null;
    }

    public void unplugManager() {
        manager = null;
    }
}
