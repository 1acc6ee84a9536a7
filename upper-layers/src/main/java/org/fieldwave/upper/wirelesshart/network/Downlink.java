package org.fieldwave.upper.wirelesshart.network;

import java.util.List;
import org.fieldwave.upper.wirelesshart.packet.Npdu;

/**
 * The gateway's ways to one device.
 *
 * @param routes source routes, each from an access point, the best first
 * @param replyNs how long an answer should take
 * @param hasService whether the bandwidth for setpoints has been granted
 * @param starts where the paths of the device's own graph begin; a setpoint is sent by all of them
 */
public record Downlink(List<List<Integer>> routes, long replyNs, boolean hasService, int graphId, List<Start> starts) {
    /** Before the manager has found any. */
    public static final Downlink NONE = new Downlink(List.of(), 30_000_000_000L, false, Npdu.NO_GRAPH, List.of());

    public record Start(int accessPoint, int firstHop) {}
}
