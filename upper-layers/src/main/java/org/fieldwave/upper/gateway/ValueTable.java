package org.fieldwave.upper.gateway;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** The {@link Gateway} behind which a protocol stands: it posts the values, and says how to send a setpoint. */
public final class ValueTable implements Gateway {
    /** A protocol's way to a device's output. Called on the network's thread. */
    @FunctionalInterface
    public interface SetpointWriter {
        /** Tells whether the setpoint is on its way. */
        boolean write(String device, double value);
    }

    private record Key(String device, String variable) {}

    private final Executor networkThread;
    private final Map<Key, ProcessValue> latest = new ConcurrentHashMap<>();
    private final List<Consumer<ProcessValue>> listeners = new CopyOnWriteArrayList<>();
    private SetpointWriter writer = (_, _) -> false;

    public ValueTable(Executor networkThread) {
        this.networkThread = networkThread;
    }

    public void post(ProcessValue value) {
        latest.put(new Key(value.device(), value.variable()), value);
        listeners.forEach(listener -> listener.accept(value));
    }

    public void sendSetpointsBy(SetpointWriter writer) {
        this.writer = writer;
    }

    @Override
    public List<ProcessValue> values() {
        return latest.values().stream()
                .sorted(Comparator.comparing(ProcessValue::device).thenComparing(ProcessValue::variable))
                .toList();
    }

    @Override
    public void subscribe(Consumer<ProcessValue> listener) {
        listeners.add(listener);
    }

    @Override
    public CompletableFuture<Boolean> writeSetpoint(String device, double value) {
        return CompletableFuture.supplyAsync(() -> writer.write(device, value), networkThread);
    }
}
