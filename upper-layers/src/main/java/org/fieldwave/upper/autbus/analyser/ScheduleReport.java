package org.fieldwave.upper.autbus.analyser;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.BusView;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.plan.Extent;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Value;

/** What a listener has learnt of a bus, for a summary. */
public final class ScheduleReport {
    private ScheduleReport() {}

    public static String line(BusView view) {
        BusConfig config = view.config();
        return "bus in transmit mode " + config.transmitMode().number() + ", cycle of " + config.cycleFrames()
                + " frames; learnt nodes: " + view.directory().nodeCount() + ", groups: "
                + view.directory().groups().size() + ", channels: "
                + view.channels().size();
    }

    public static Fields of(BusView view) {
        BusConfig config = view.config();
        Directory directory = view.directory();
        return new Fields()
                .put("transmit_mode", config.transmitMode().number())
                .put("cycle_frames", config.cycleFrames())
                .put("downlink_symbols", config.downlinkSymbols())
                .put(
                        "nodes",
                        IntStream.rangeClosed(0, NodeId.LAST)
                                .filter(node -> directory.macOf(node) != Directory.NO_MAC)
                                .mapToObj(node -> node(directory, node))
                                .toList())
                .put(
                        "groups",
                        directory.groups().stream()
                                .map(group -> group(directory, group))
                                .toList())
                .put(
                        "channels",
                        view.channels().stream()
                                .sorted(Comparator.comparingInt(Channel::id))
                                .map(ScheduleReport::of)
                                .toList());
    }

    private static Fields of(Channel channel) {
        return new Fields()
                .put("id", channel.id())
                .put("sender", channel.sender())
                .put("receiver", channel.receiver())
                .put("service_type", channel.serviceType())
                .put("period_symbols", channel.periodSymbols())
                .put(
                        "extents",
                        channel.extents().stream().map(ScheduleReport::extent).toList());
    }

    private static Fields node(Directory directory, int id) {
        return new Fields().put("id", id).putHex("mac", directory.macOf(id), 6).put("left", directory.isOffline(id));
    }

    private static Fields group(Directory directory, int id) {
        return new Fields()
                .put("id", id)
                .put(
                        "members",
                        directory.nodesAt(id).stream()
                                .mapToObj(Value.Whole::new)
                                .toList());
    }

    private static Fields extent(Extent extent) {
        return new Fields()
                .put("band", extent.band())
                .put("mode", extent.mode().name())
                .put("first_symbol", extent.firstSymbol())
                .put("symbols", extent.symbols());
    }
}
