package org.fieldwave.runtime.sim.world;

import java.util.List;

/** How a protocol enters the simulator: it reads its own settings and puts its nodes on the stations. */
public interface ProtocolStack {
    /** The scenario's {@code protocol}. */
    String name();

    /** What a node's {@code role} may be. */
    List<String> roles();

    /** The built-in scenarios. Each is a resource {@code NAME.toml} beside the implementing class. */
    List<String> scenarios();

    /** Reads every setting that it knows, and gives each station its boot action. Nothing runs yet. */
    void build(World world);
}
