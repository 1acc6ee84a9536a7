package org.fieldwave.upper.gateway;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A network as its host sees it, whatever the protocol. Any thread may call this. */
public interface Gateway {
    /** The latest value of each variable, in order of device and variable. */
    List<ProcessValue> values();

    /** Tells the listener of each value as it arrives. It is called on the network's thread, and must not block. */
    void subscribe(Consumer<ProcessValue> listener);

    /** Sends a setpoint to a device. The result is false if the device is unknown, takes none or cannot be reached now. */
    CompletableFuture<Boolean> writeSetpoint(String device, double value);
}
