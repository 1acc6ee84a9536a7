package org.fieldwave.upper.wirelesshart.port;

import java.util.function.Consumer;
import org.fieldwave.upper.wirelesshart.command.Command;

/** What a device's network side needs of the instrument behind it. */
public interface DeviceApplication {
    /**
     * Answers any command that is not a wireless one, exactly once: usually at once, and always so for 0 and 20, which a
     * join request holds; but up to 75 % of the transport layer's 30 s later if it waits on the manager or a wire.
     */
    void answer(Command request, Consumer<Command> response);

    /** For the head of each packet. */
    int deviceStatus();

    int extendedStatus();

    /** The device has a session with the gateway, and may ask for services. Any that it had before are gone. */
    void onOnline();

    /** The device has lost or left the network, and every request still open has been dropped. */
    void onOffline();
}
