package org.fieldwave.upper.wirelesshart.device;

import java.util.function.Consumer;
import org.fieldwave.upper.wirelesshart.command.Command;

/** Whose data a burst message or an event carries: the device's own, or a sub-device's. */
interface Source {
    /** Reads fresh data that will next be wanted after {@code periodNs}; 0 if it need not be fresh. */
    void read(Command request, long periodNs, Consumer<Command> response);

    /** Whether it can publish this command, as far as is known. */
    boolean publishes(int commandNumber);

    int deviceStatus();

    int changeCounter();

    /** The response as it goes to the gateway. */
    Command forGateway(Command response);
}
