package org.fieldwave.runtime.sim.autbus;

import java.util.function.IntFunction;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.message.Result;

/** Applies for a device's channel whenever the device is on the bus without it. A refusal is told once, and tried again. */
final class ChannelKeeper {
    private static final long RETRY_NS = 1_000_000_000;

    private final Device device;
    private final Bus.Target receiver;
    private final IntFunction<ChannelRequest> requestTo;
    private final int serviceType;
    private long nextTryNs;
    private String told = "";

    ChannelKeeper(Device device, Bus.Target receiver, IntFunction<ChannelRequest> requestTo) {
        this.device = device;
        this.receiver = receiver;
        this.requestTo = requestTo;
        serviceType = requestTo.apply(NodeId.MANAGER).serviceType();
        device.onBoot(_ -> nextTryNs = 0);
    }

    /** Whether the channel is there. If it is not, it is applied for. */
    boolean ensure(ApplicationLayer layers) {
        if (layers.link().channels().find(serviceType).isPresent()) {
            return true;
        }
        if (device.station().nowNs() >= nextTryNs && receiver.isReachable()) {
            nextTryNs = Long.MAX_VALUE;
            layers.addressing().resolve(receiver.currentId(), found -> applyFor(layers, found));
        }
        return false;
    }

    private void applyFor(ApplicationLayer layers, Result<Integer> receiverNode) {
        if (receiverNode.value().isEmpty()) {
            onAnswer(false, receiverNode.status());
            return;
        }
        ChannelRequest request = requestTo.apply(receiverNode.value().get());
        layers.resources().apply(request, outcome -> onAnswer(outcome.status().isSuccess(), outcome.status()));
    }

    private void onAnswer(boolean granted, Enum<?> status) {
        nextTryNs = granted || device.joined().isEmpty() ? 0 : device.station().nowNs() + RETRY_NS;
        if (nextTryNs > 0 && !told.equals(status.name())) {
            told = status.name();
            device.note("its channel for service type " + serviceType + " was refused: " + status);
        }
    }
}
