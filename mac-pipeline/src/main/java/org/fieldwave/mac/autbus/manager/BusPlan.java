package org.fieldwave.mac.autbus.manager;

import java.util.List;
import java.util.Set;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.ChannelRequest;
import org.fieldwave.mac.autbus.table.Limits;

/**
 * A bus as it is configured before it starts.
 *
 * @param defaultChannelMode the working mode of the half-side bands that each node gets for its default channel
 * @param spareSymbols the half-side bands of a cycle that a request for all that is free leaves for newcomers
 * @param members the nodes that get their ids by initial access, from 0, which is the management node
 * @param groups the node ids in each multicast group
 * @param admitsStrangers whether a node that is not among the members may join by random access
 */
public record BusPlan(
        BusConfig config,
        WorkingMode defaultChannelMode,
        int spareSymbols,
        List<Member> members,
        List<Set<Integer>> groups,
        boolean admitsStrangers) {

    /** A node, with the channels that are kept for it whether it is there or not. */
    public record Member(long mac, List<ChannelRequest> channels) {}

    /** Throws {@code InputException} if the members and their channels do not fit on the bus. */
    public void requireRoom() {
        new Manager(
                        this,
                        new Limits(),
                        new BusClock(config.transmitMode(), 0, 0),
                        new Retrier(() -> 0),
                        _ -> {},
                        _ -> {})
                .start();
    }
}
