package org.fieldwave.runtime.sim;

import java.util.List;
import org.fieldwave.runtime.sim.autbus.AutbusStack;
import org.fieldwave.runtime.sim.isa100.Isa100Stack;
import org.fieldwave.runtime.sim.lldn.LldnStack;
import org.fieldwave.runtime.sim.wiapa.WiaPaStack;
import org.fieldwave.runtime.sim.wirelesshart.WirelessHartStack;
import org.fieldwave.runtime.sim.world.ProtocolStack;

/** Every protocol that a scenario can name. */
final class Stacks {
    static final List<ProtocolStack> ALL = List.of(
            // One a line.
            new AutbusStack(), new WirelessHartStack(), new Isa100Stack(), new WiaPaStack(), new LldnStack());

    private Stacks() {}
}
