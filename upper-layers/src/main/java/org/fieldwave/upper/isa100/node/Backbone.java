package org.fieldwave.upper.isa100.node;

import java.util.Optional;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.jspecify.annotations.Nullable;

/** The wire between the backbone routers and the system manager with its gateway. Here they share a process. */
public final class Backbone {
    /** A backbone router, as the manager sees it. */
    public interface Router {
        /** Sends a whole packet into the subnet, or takes it if it is the destination. */
        void send(int source, int destination, int priority, int[] route, byte[] packet);
    }

    /** The manager and the gateway, or a provisioner, as a router sees them. */
    public interface Centre {
        int subnet();

        long taiNs();

        Timeslot timeslot();

        /** The wire is trusted, so there is no join. */
        Admission attach(long eui64, String tag, Router router);

        /** Whether a router is still a member. */
        boolean knows(int address);

        void onPacket(int source, int destination, byte[] payload);
    }

    private @Nullable Centre centre;

    /** A wire that is never unplugged. */
    public static Backbone to(Centre centre) {
        Backbone wire = new Backbone();
        wire.plug(centre);
        return wire;
    }

    public void plug(Centre plugged) {
        centre = plugged;
    }

    public void unplug() {
        centre = null;
    }

    Optional<Centre> centre() {
        return Optional.ofNullable(centre);
    }
}
