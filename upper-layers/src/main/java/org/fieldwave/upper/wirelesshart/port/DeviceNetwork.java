package org.fieldwave.upper.wirelesshart.port;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** A device's network side, as its application sees it. */
public interface DeviceNetwork {
    /** Starts to look for the network, on behalf of this application. */
    void start(DeviceApplication application);

    boolean isOnline();

    /** Leaves the network and joins again, as after a reset. Packets already queued are given time to go. */
    void rejoin();

    /** Answers a wireless command that came by the maintenance port; empty if it is not a wireless command. */
    Optional<Command> answerOnMaintenancePort(Command request);

    /** The time since ASN 0. */
    long networkNs();

    /** Empty until the manager has said what time it is. */
    Optional<Instant> utc();

    /**
     * Asks the manager for bandwidth to the gateway, or for a change to it, and keeps asking until it is answered.
     *
     * @param id the application's own, from 0 to 127
     * @param granted told the period, or nothing on a refusal; told again if the manager later changes its mind
     */
    void requestService(int id, Codes.Domain domain, Duration period, Consumer<Optional<Duration>> granted);

    void deleteService(int id);

    /** When, on the node's clock, to publish next so as to catch the first of a service's links. Always after now. */
    long nextPublishNs(Duration period);

    /** Sends responses that nobody asked for to the gateway. Returns false if offline, too long or out of buffers. */
    boolean publish(Codes.Domain domain, List<Command> responses);

    /** Sends an acknowledged request to the gateway, the manager or a visited device. The reply is empty if none came. */
    void request(int peerNickname, List<Command> requests, Consumer<Optional<Tpdu>> reply);

    /**
     * As a handheld: gets a session with a device, leaves the mesh and finds the device by its advertisement (10.4). From then
     * on, requests reach that device alone, and the first must be command 807.
     */
    void visit(int nickname, Consumer<Boolean> found);

    /** Joins the network again, whether or not the device was found. */
    void endVisit();
}
