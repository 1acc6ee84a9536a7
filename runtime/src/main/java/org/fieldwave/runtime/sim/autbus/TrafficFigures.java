package org.fieldwave.runtime.sim.autbus;

import org.fieldwave.runtime.sim.world.Ledger;
import org.fieldwave.runtime.sim.world.World;

/** What became of the {@code [[autbus.traffic]]} messages, for the summary. */
final class TrafficFigures {
    /** Acknowledged messages whose confirmation has come, good or bad; and those of them that really arrived. */
    long acknowledgedSent;

    long acknowledgedDelivered;
    long unacknowledgedSent;
    long unacknowledgedDelivered;
    long duplicates;
    long outOfOrder;
    long corrupt;

    private final World world;
    private long bulkOctets;
    private long bulkSinceNs = -1;

    TrafficFigures(World world) {
        this.world = world;
        Ledger ledger = world.ledger();
        ledger.addFigure("acknowledged_sent", () -> acknowledgedSent);
        ledger.addFigure("acknowledged_delivered", () -> acknowledgedDelivered);
        ledger.addFigure("unacknowledged_sent", () -> unacknowledgedSent);
        ledger.addFigure("unacknowledged_delivered", () -> unacknowledgedDelivered);
        ledger.addFigure("messages_duplicated", () -> duplicates);
        ledger.addFigure("messages_out_of_order", () -> outOfOrder);
        ledger.addFigure("messages_corrupt", () -> corrupt);
        ledger.addFigure(
                "bulk_bits_per_s",
                () -> Math.round(
                        bulkOctets * Byte.SIZE * 1e9 / Math.max(1, world.loop().nowNs() - bulkSinceNs)));
    }

    /** The rate is taken from the moment that the first bulk message is offered. */
    void startBulk() {
        bulkSinceNs = bulkSinceNs < 0 ? world.loop().nowNs() : bulkSinceNs;
    }

    void countBulk(int octets) {
        bulkOctets += octets;
    }
}
