package org.fieldwave.upper.autbus;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.link.BusPort;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.mac.autbus.link.ManagementNode;
import org.fieldwave.mac.autbus.link.NodeSetup;
import org.fieldwave.mac.autbus.link.TerminalNode;
import org.fieldwave.mac.autbus.manager.BusPlan;
import org.fieldwave.mac.autbus.manager.Manager;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.table.ErrorCounters;
import org.fieldwave.mac.autbus.table.Limits;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.message.IpEntry;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.wirelesshart.bench.BenchHost;

/** A management node and terminal nodes on a cable of no length, with one perfect clock. */
final class BenchBus {
    static final BusConfig CONFIG = BusConfig.of(WorkingMode.B10, WorkingMode.B10, 16, 1);
    static final long EPOCH_NS = 1_700_000_000_000_000_000L;

    final BenchHost host = new BenchHost();
    final List<String> log = new ArrayList<>();

    /** Which code blocks are lost, by the index of their sender. */
    IntPredicate loses = _ -> false;

    private final List<ApplicationLayer> nodes = new ArrayList<>();
    private final List<CodeBlockHandler> ears = new ArrayList<>();
    private final Map<Integer, byte[]> forgeries = new HashMap<>();
    private long frame = -1;

    /** Terminal node n has node id n and the NETWORKID 1.n.0. The first group is nodes 1 and 2. */
    BenchBus(int terminals) {
        this(terminals, 40);
    }

    BenchBus(int terminals, long formingMs) {
        List<BusPlan.Member> members = LongStream.rangeClosed(0, terminals)
                .mapToObj(n -> new BusPlan.Member(n + 1, List.of()))
                .toList();
        BusPlan plan = new BusPlan(CONFIG, WorkingMode.A9, 4, members, List.of(Set.of(1, 2)), true);
        for (int n = 0; n <= terminals; n++) {
            NodeSetup setup = new NodeSetup(n + 1, new Limits(), new ErrorCounters(), NodeSetup.DEFAULT_DEPTHS);
            BusNode link = n == 0
                    ? new ManagementNode(host, new Port(n), setup, plan, EPOCH_NS)
                    : new TerminalNode(host, new Port(n), setup);
            IpEntry identity = IpEntry.none(n == 0 ? new NetworkId(0, 1000, 0) : id(n), n + 1);
            nodes.add(new ApplicationLayer(
                    link, identity.with(InetAddress.ofLiteral("192.0.2." + (n + 1)), 24), log::add));
            link.observe(new LinkObserver() {
                @Override
                public void onLog(String line) {
                    log.add(line);
                }
            });
            link.start();
        }
        run(formingMs);
    }

    static NetworkId id(int node) {
        return new NetworkId(1, node, 0);
    }

    ApplicationLayer node(int n) {
        return nodes.get(n);
    }

    BusNode link(int n) {
        return node(n).link();
    }

    Manager manager() {
        return ((ManagementNode) link(0)).manager().orElseThrow();
    }

    void run(long ms) {
        host.run(Duration.ofMillis(ms));
    }

    /** Starts a service, and runs until it is confirmed. */
    <T> T await(Consumer<Consumer<T>> service) {
        List<T> confirmations = new ArrayList<>();
        service.accept(confirmations::add);
        for (int ms = 0; ms < 2000 && confirmations.isEmpty(); ms++) {
            run(1);
        }
        assertThat(confirmations).hasSize(1);
        return confirmations.getFirst();
    }

    /** The next resource block that the node sends holds these octets instead. */
    void forge(int node, byte[] octets) {
        forgeries.put(node, octets);
    }

    private final class Port implements BusPort {
        private final int index;

        Port(int index) {
            this.index = index;
        }

        @Override
        public void listen(CodeBlockHandler handler) {
            ears.add(handler);
        }

        @Override
        public void expect(Schedule schedule) {}

        @Override
        public long leadNs() {
            return 0;
        }

        @Override
        public boolean sendSync(double frameStartNs) {
            host.newTimer(() -> {
                        ears.forEach(ear -> ear.onFrameEnd(frame));
                        frame++;
                        ears.forEach(ear -> ear.onFrameStart(frame, CONFIG.transmitMode(), frameStartNs, 0));
                    })
                    .wakeAt((long) frameStartNs + 100);
            return true;
        }

        @Override
        public boolean send(double frameStartNs, double busPpm, ResourceBlock block, DirectBuffer octets, int length) {
            byte[] content = Objects.requireNonNullElse(forgeries.remove(index), Octets.copy(octets, 0, length));
            UnsafeBuffer sent = new UnsafeBuffer(Arrays.copyOf(content, block.capacityOctets()));
            double symbolNs = CONFIG.transmitMode().symbolNs();
            host.newTimer(() -> {
                        for (int n = 0; n < block.codeBlocks(); n++) {
                            int symbol = block.firstDataSymbol() + n;
                            CodeBlock received = new CodeBlock()
                                    .content(
                                            block.mode(), sent, n * block.mode().blockOctets(), !loses.test(index), 0)
                                    .place(frame, symbol, block.band(), 0)
                                    .measured(0, frameStartNs + symbol * symbolNs, 30);
                            ears.stream()
                                    .filter(ear -> !ear.equals(ears.get(index)))
                                    .forEach(ear -> ear.onBlock(received));
                        }
                    })
                    .wakeAt((long) (frameStartNs + block.endSymbol() * symbolNs));
            return true;
        }
    }
}
