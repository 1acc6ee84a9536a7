package org.fieldwave.runtime.sim;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What came of a run. Values that were on their way at the end count as neither sent nor delivered.
 *
 * @param formedNs when all devices were first joined at once, if ever
 * @param corrupt values that arrived but were never sent
 * @param syncErrorNs the largest error of a joined device's clock
 * @param figures what the medium and the protocol add, by name
 */
public record Summary(
        String scenario,
        long seed,
        long durationNs,
        OptionalLong formedNs,
        List<Device> devices,
        long sent,
        long delivered,
        long onTheirWay,
        long duplicates,
        long corrupt,
        Latency latency,
        long syncErrorNs,
        long deadlineMisses,
        Map<String, Long> figures) {

    /** One device at the end, with the values from it and the setpoints to it. */
    public record Device(String name, boolean joined, long sent, long delivered) {}

    /** From sending to delivery. All 0 if nothing was delivered. */
    public record Latency(double p50Ms, double p99Ms, double maxMs) {}

    /** How many devices were joined at the end. */
    public long joined() {
        return devices.stream().filter(Device::joined).count();
    }

    public String toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("scenario", scenario)
                .put("seed", seed)
                .put("duration_s", durationNs / 1e9)
                .put("devices", devices.size())
                .put("joined", joined())
                .put("formed_s", formedNs.isPresent() ? Double.valueOf(formedNs.getAsLong() / 1e9) : null)
                .put("sent", sent)
                .put("delivered", delivered)
                .put("on_their_way", onTheirWay)
                .put("duplicates", duplicates)
                .put("corrupt", corrupt);
        json.putObject("latency_ms")
                .put("p50", latency.p50Ms)
                .put("p99", latency.p99Ms)
                .put("max", latency.maxMs);
        json.put("sync_error_ns", syncErrorNs).put("deadline_misses", deadlineMisses);
        figures.forEach(json::put);
        ArrayNode nodes = json.putArray("nodes");
        devices.forEach(device -> nodes.addObject()
                .put("name", device.name)
                .put("joined", device.joined)
                .put("sent", device.sent)
                .put("delivered", device.delivered));
        return json.toPrettyString();
    }
}
