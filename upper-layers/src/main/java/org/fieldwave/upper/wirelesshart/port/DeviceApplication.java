package org.fieldwave.upper.wirelesshart.port;

import org.fieldwave.upper.wirelesshart.command.Command;

/** What a device's network side needs of the instrument behind it. */
public interface DeviceApplication {
    /** Answers, at once, any command that is not a wireless one. A join request holds the answers to 0 and 20. */
    Command answer(Command request);

    /** For the head of each packet. */
    int deviceStatus();

    int extendedStatus();

    /** The device has a session with the gateway, and may ask for services. Any that it had before are gone. */
    void onOnline();

    /** The device has lost or left the network, and every request still open has been dropped. */
    void onOffline();
}
