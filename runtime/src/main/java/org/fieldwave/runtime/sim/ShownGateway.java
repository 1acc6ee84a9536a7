package org.fieldwave.runtime.sim;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.fieldwave.upper.gateway.Gateway;
import org.fieldwave.upper.gateway.ProcessValue;
import org.jspecify.annotations.Nullable;

/** A run's gateway as its user sees it. The network runs on after its time is up, to settle the accounts; this does not. */
final class ShownGateway implements Gateway {
    private final Gateway gateway;
    private volatile @Nullable List<ProcessValue> finalValues;

    ShownGateway(Gateway gateway) {
        this.gateway = gateway;
    }

    void freeze() {
        finalValues = gateway.values();
    }

    @Override
    public List<ProcessValue> values() {
        List<ProcessValue> frozen = finalValues;
        return frozen == null ? gateway.values() : frozen;
    }

    @Override
    public void subscribe(Consumer<ProcessValue> listener) {
        gateway.subscribe(value -> {
            if (finalValues == null) {
                listener.accept(value);
            }
        });
    }

    @Override
    public CompletableFuture<Boolean> writeSetpoint(String device, double value) {
        return finalValues == null ? gateway.writeSetpoint(device, value) : CompletableFuture.completedFuture(false);
    }
}
