package org.fieldwave.runtime.sim.wiapa;

import java.util.List;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.World;

/** WIA-PA in the simulator and on a radio. */
public final class WiaPaStack implements ProtocolStack {
    @Override
    public String name() {
        return "wiapa";
    }

    @Override
    public List<String> roles() {
        return List.of(Plant.GATEWAY, Plant.ROUTER, Plant.REDUNDANT_HEAD, Plant.FIELD, Plant.HANDHELD);
    }

    @Override
    public List<String> scenarios() {
        return List.of("wiapa-small", "wiapa-maintenance", "wiapa-clusters");
    }

    @Override
    public void build(World world) {
        build(world, Air.of(world));
    }

    void build(World world, Air air) {
        int clusters = world.stations(Plant.ROUTER).size();
        if (clusters == 0) {
            throw world.scenario()
                    .error("node", "at least one node must have the role 'router': members join only those");
        }
        NetworkSettings network = NetworkSettings.read(world.scenario().table(name()), clusters);
        Air.warnOfShortTurnaround(world, network.profile().link().turnaroundNs(), "wiapa.turnaround");
        air.useOnly(network.channels());
        Plant plant = new Plant(world, network);
        Nodes nodes = new Nodes(world, network, plant, air);
        nodes.install();
        new Events(world, plant, nodes).define();
    }
}
