package org.fieldwave.upper.wirelesshart.port;

import java.time.Duration;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** What a gateway's network side tells its host side. */
public interface GatewayApplication {
    /** Also called when a device has joined anew. */
    void onJoined(JoinedDevice device);

    void onLeft(JoinedDevice device);

    /** Burst messages and events, each once, but not always in order. */
    void onPublished(JoinedDevice device, Tpdu responses, Duration latency);

    /** Answers an acknowledged request of a device or handheld. */
    Command answer(JoinedDevice device, Command request);

    /** The manager has changed a device's parents or links. */
    void onReconfigured(JoinedDevice device);
}
