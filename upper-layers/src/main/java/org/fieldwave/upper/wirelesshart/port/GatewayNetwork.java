package org.fieldwave.upper.wirelesshart.port;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** A gateway's network side, as its host side sees it. */
public interface GatewayNetwork {
    /** The most that the commands of one packet may take, by {@link Command#octets()}, on any route. */
    int MAX_COMMAND_OCTETS = 75;

    void start(GatewayApplication application);

    /** Whether the gateway found its network still running (8.3.3). */
    boolean startedWarm();

    /** In order of nickname. */
    List<JoinedDevice> devices();

    /** The time since ASN 0. */
    long networkNs();

    /** Sends an acknowledged request. A device's requests go one at a time, in order. The reply is empty if none came. */
    void request(JoinedDevice device, List<Command> requests, Consumer<Optional<Tpdu>> reply);

    /** Sends requests that want no answer, such as a periodic setpoint. Returns false if they could not be queued. */
    boolean send(JoinedDevice device, List<Command> requests);

    /** Asks the manager for bandwidth to a device, for one packet each period. It lasts until the device leaves. */
    void requestService(JoinedDevice device, Duration period);

    /** Whether that bandwidth is in place. */
    boolean hasService(JoinedDevice device);

    /** How many of a device's packets never came, by their counters (command 840). */
    long missedCounters(JoinedDevice device);

    /**
     * Passes a host's command to the network manager: 770, 773-776, 794, 814-818, 821, 822, 833, 834, 840 and 842-845. Others
     * are answered "not implemented", and all are answered "busy" while no manager runs.
     */
    Command askManager(Command request);
}
