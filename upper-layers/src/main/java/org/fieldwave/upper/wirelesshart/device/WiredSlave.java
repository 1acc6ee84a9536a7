package org.fieldwave.upper.wirelesshart.device;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Peer;
import org.fieldwave.upper.wirelesshart.service.Variable;

/** A device's wired interface. */
@FunctionalInterface
public interface WiredSlave {
    /** Responds, now or soon, to a request that is for this device; returns whether it was. */
    boolean hear(TokenFrame request, Consumer<TokenFrame> response);

    /** An ordinary wired HART device, to sit behind an adapter. */
    static WiredSlave device(Host host, Nameplate nameplate, List<Variable> variables) {
        HartDevice device = new HartDevice(host, nameplate, variables, Optional::empty, 1);
        return of(device, device::answer);
    }

    /** The interface of a device whose requests this handler answers. */
    static WiredSlave of(HartDevice device, Peer handler) {
        return (request, response) -> {
            boolean ours = request.kind() == TokenFrame.Kind.REQUEST
                    && device.nameplate().isAddressedBy(request);
            if (ours) {
                handler.ask(
                        request.command(), result -> response.accept(request.answer(device.reportStatus(), result)));
            }
            return ours;
        };
    }
}
