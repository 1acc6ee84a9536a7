package org.fieldwave.mac.autbus.link;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.fieldwave.dsp.autbus.CodeRate;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.NodeState;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Extent;
import org.fieldwave.mac.autbus.table.ManagementTable;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.node.Timer;

/** Enters the tables of the physical and data link layers (6.3.1 and 6.3.2). Numbers are the standard's indices. */
final class LinkTables {
    private static final int RESOURCES_INDEX = 0x0600;
    private static final int MAX_RESOURCES = 64;
    private static final int RESOURCE_STRIDE = 0x10;
    private static final long SECOND_NS = 1_000_000_000;

    /** The n of each Reed-Solomon code, in the order of table 34. */
    private static final List<Integer> CODEWORDS = List.of(239, 159, 119, 79, 59, 39, 209, 139, 104, 69, 51, 34);

    private static final List<CodeRate> CODE_RATES = List.of(CodeRate.values());

    /** One extent of one of the node's channels: a resource sub-block of table 12. */
    private record Resource(Channel channel, int sequence) {
        Extent extent() {
            return channel.extents().get(sequence);
        }
    }

    private final BusNode node;
    private final ManagementTable table;

    private LinkTables(BusNode node, ManagementTable table) {
        this.node = node;
        this.table = table;
    }

    static void enter(BusNode node, ManagementTable table) {
        LinkTables tables = new LinkTables(node, table);
        tables.enterDevice();
        tables.enterSystem();
        tables.enterSynchronization();
        for (int n = 0; n < MAX_RESOURCES; n++) {
            tables.enterResource(n);
        }
        tables.enterLink();
        node.limits().enterIn(table);
        node.setup().errors().enterIn(table);
    }

    private void enterDevice() {
        table.showNumber(0x0000, DataType.UINT16, node::nodeId);
        show(
                0x0001,
                DataType.UINT16,
                bus -> bus.view.directory().groups().stream()
                        .filter(group -> bus.view.directory().reaches(group, bus.node()))
                        .mapToLong(group -> 1L << (group - NodeId.LOWEST_GROUP))
                        .sum());
        table.showNumber(0x0002, DataType.UINT8, this::role);
        // A set bit is a fault: of configuration, of running, of synchronization.
        table.showNumber(0x0003, DataType.UINT8, () -> node.isJoined() ? 0 : node.bus() == null ? 0b1110 : 0b0100);
    }

    private void enterSystem() {
        show(0x0100, DataType.UINT8, bus -> bus.config().transmitMode().number());
        show(0x0101, DataType.UINT8, bus -> bus.config().upperMode().number());
        show(0x0102, DataType.UINT8, bus -> bus.config().lowerMode().number());
        show(0x0103, DataType.UINT8, bus -> coding(bus.config().upperMode()));
        show(0x0104, DataType.UINT8, bus -> coding(bus.config().lowerMode()));
        show(
                0x0105,
                DataType.UINT8,
                bus -> interleaving(bus.config().upperMode()) << 4
                        | interleaving(bus.config().lowerMode()));
        table.showNumber(0x0106, DataType.UINT8, () -> 0); // Both side bands have the same power,
        table.showNumber(0x0107, DataType.UINT8, () -> 0b11); // both are used,
        table.showNumber(0x010A, DataType.UINT8, () -> 0); // and there is no loopback.
        table.showNumber(0x0108, DataType.UINT8, () -> node.isJoined() ? 1 : 0);
        Timer reset = node.host.newTimer(node::restart);
        table.offer(0x0109, DataType.UINT8, () -> 0L, value -> {
            if (value == 1) {
                // Late enough for the answer to a remote write to get out.
                reset.wakeAt(node.host.nowNs()
                        + node.joinedBus()
                                .map(bus -> 4 * bus.config().cycleNs())
                                .orElse(0L));
            }
            return value <= 1;
        });
        show(0x0500, DataType.UINT8, bus -> bus.config().downlinkSymbols());
        show(0x0501, DataType.UINT8, bus -> bus.config().cycleFrames());
    }

    private void enterSynchronization() {
        table.showNumber(0x0200, DataType.UINT8, () -> 0); // It never puts off synchronizing.
        show(0x0201, DataType.UINT16, bus -> samplesNow(bus) % bus.clock.mode().symbolSamples());
        show(
                0x0202,
                DataType.UINT8,
                bus -> samplesNow(bus) / bus.clock.mode().symbolSamples() % TransmitMode.SYMBOLS_PER_FRAME);
        show(0x0203, DataType.UINT64, bus -> samplesNow(bus) / bus.clock.mode().frameSamples());
        table.showNumber(0x0204, DataType.UINT8, () -> 1); // UTC
        table.showNumber(0x0205, DataType.UINT64, () -> node.timeNs() / SECOND_NS);
        table.showNumber(0x0206, DataType.UINT64, () -> node.timeNs() % SECOND_NS);
        for (int id = 0; id <= NodeId.LAST; id++) {
            int of = id;
            table.showIfPresent(
                    0x0300 + id,
                    DataType.UINT32,
                    () -> node instanceof ManagementNode management
                            ? management.manager().flatMap(manager -> manager.delayNs(of))
                            : node.joinedBus().filter(bus -> bus.node() == of).map(bus -> bus.clock.delayNs()));
        }
        table.showNumber(0x0400, DataType.UINT8, () -> node.bus() == null ? 1 : 0);
        for (int index = 0x0401; index <= 0x0403; index++) {
            table.showNumber(index, DataType.UINT64, node.ear::latestErrorPlace);
        }
    }

    private void enterResource(int n) {
        int base = RESOURCES_INDEX + n * RESOURCE_STRIDE;
        Supplier<Optional<Resource>> resource = () -> node.joinedBus().stream()
                .flatMap(bus -> bus.outbox.channels().stream())
                .flatMap(channel ->
                        IntStream.range(0, channel.extents().size()).mapToObj(at -> new Resource(channel, at)))
                .skip(n)
                .findFirst();
        show(base, DataType.UINT16, resource, each -> each.channel.id());
        show(base + 1, DataType.UINT8, resource, each -> each.sequence + 1L);
        show(base + 2, DataType.UINT8, resource, each -> each.channel.sender());
        show(base + 3, DataType.UINT16, resource, this::usesLeft);
        show(base + 4, DataType.UINT8, resource, _ -> 0);
        show(base + 5, DataType.UINT8, resource, each -> each.extent().band() == SideBand.UPPER ? 1 : 2);
        show(base + 6, DataType.UINT8, resource, each -> coding(each.extent().mode()));
        show(base + 7, DataType.UINT16, resource, each -> each.extent().firstSymbol());
        show(base + 8, DataType.UINT16, resource, each -> each.extent().symbols());
        show(base + 9, DataType.UINT16, resource, each -> each.channel.periodSymbols());
    }

    private void enterLink() {
        table.showNumber(0x1000, DataType.UINT32, () -> 1 << 24 | BusConfig.PROTOCOL_VERSION);
        table.showNumber(0x1002, DataType.UINT8, this::role);
        table.showNumber(
                0x1003, DataType.UINT8, () -> (node.isJoined() ? NodeState.RUNNING : NodeState.INITIALIZING).code());
        table.showNumber(0x1004, DataType.UINT16, () -> NodeId.MANAGER);
        show(0x1005, DataType.UINT16, bus -> bus.view.directory().nodeCount());
        show(0x1006, DataType.UINT8, bus -> bus.view.directory().groups().size());
    }

    private void show(int index, DataType<Long> type, ToLongFunction<Attachment> value) {
        show(index, type, node::joinedBus, value);
    }

    private <S> void show(int index, DataType<Long> type, Supplier<Optional<S>> subject, ToLongFunction<S> value) {
        table.showIfPresent(index, type, () -> subject.get().map(value::applyAsLong));
    }

    private long role() {
        return node instanceof ManagementNode ? 0b01 : 0b10;
    }

    private long samplesNow(Attachment bus) {
        long ns = Math.max(0, node.timeNs() - bus.clock.timeOfFrameNs(0));
        TransmitMode mode = bus.clock.mode();
        return ns / mode.frameNs() * mode.frameSamples() + ns % mode.frameNs() * mode.frameSamples() / mode.frameNs();
    }

    private long usesLeft(Resource resource) {
        return resource.channel.usesFrom(node.joinedBus().orElseThrow().sender.frame());
    }

    private static int coding(WorkingMode mode) {
        return CODEWORDS.indexOf(mode.codewordOctets()) << 3 | CODE_RATES.indexOf(mode.codeRate());
    }

    /** Table 36. */
    private static int interleaving(WorkingMode mode) {
        return mode.bitsPerPoint() / 2 - (mode.hasPilotSymbol() ? 2 : 0);
    }
}
