package org.fieldwave.upper.fuzz;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.DpduWriter;
import org.fieldwave.mac.isa100.frame.LinkSeal;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.link.LinkSettings;
import org.fieldwave.mac.isa100.table.Candidate;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.LinkRow;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.SlotRange;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.isa100.analyser.Isa100Analyser;
import org.fieldwave.upper.isa100.manager.Provisioner;
import org.fieldwave.upper.isa100.manager.SubnetPlan;
import org.fieldwave.upper.isa100.manager.SystemManager;
import org.fieldwave.upper.isa100.node.Admission;
import org.fieldwave.upper.isa100.node.Backbone;
import org.fieldwave.upper.isa100.node.BackboneRouter;
import org.fieldwave.upper.isa100.node.NodeContext;
import org.fieldwave.upper.isa100.node.ProvisioningObjectTest;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;
import org.fieldwave.upper.isa100.packet.Datagram;
import org.fieldwave.upper.isa100.packet.Fragment;
import org.fieldwave.upper.isa100.packet.NetworkHeader;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Result;
import org.fieldwave.upper.wirelesshart.bench.BenchHost;

/** A fuzzer cannot forge a MIC, so the last two of these targets put their input behind the security. */
final class Isa100Fuzzing {
    private static final Key KEY = Key.of(new byte[Key.OCTETS]);
    private static final Party DEVICE = new Party(5, 0x0246_5700_0000_0005L);
    private static final long JOINER = 1L << 40;
    private static final Provisioning FACTORY = new Provisioning(Provisioning.DEFAULT_SUBNET, 0xFFFF, KEY);
    private static final Provisioning TARGET = new Provisioning(2, 0x4210, KEY);
    private static final SuperframeRow SUPERFRAME = new SuperframeRow(0, Timeslot.TEN_MS, 50, 0, 1, 0xFFFF, 0, 5);
    private static final JoinInfo JOIN = new JoinInfo(5, 6, new SlotRange(0, 4, 1), SlotRange.of(9));
    private static final SubnetPlan PLAN = new SubnetPlan(
            1,
            SUPERFRAME,
            5,
            new SuperframeRow(1, Timeslot.TEN_MS, 50, 0, 1, 0xFFFF, 0, 1),
            Map.of(),
            _ -> KEY,
            Long.MAX_VALUE / 4,
            Long.MAX_VALUE / 4);

    private Isa100Fuzzing() {}

    static FuzzTarget frames() {
        List<byte[]> psdus = new ArrayList<>(List.of(
                frame(Address.NONE, 3, writer -> writer.advertisement(Tai.SECOND_NS, SUPERFRAME, JOIN)),
                frame(Address.NONE, Address.NONE, writer -> writer.solicitation(1, 1)),
                HexFormat.of().parseHex("01d001000105000000005746028a780960040a000000000000")));
        packetSeeds().forEach(packet -> psdus.add(carrying(packet)));
        return FuzzTarget.analyser(
                () -> new Isa100Analyser(new KeyRing(List.of(KEY), List.of(KEY), List.of(KEY)), false), psdus);
    }

    /** The input is a packet, in an intact frame. */
    static FuzzTarget packets() {
        return frames().behind(
                        packet -> carrying(Arrays.copyOf(packet, Math.min(packet.length, RouteHeader.room(0)))),
                        packetSeeds());
    }

    private static List<byte[]> packetSeeds() {
        List<byte[]> seeds = new ArrayList<>(Fragment.split(new byte[100], 60, 1));
        messages()
                .forEach(content -> seeds.add(
                        Datagram.unsecured(DEVICE, Party.MANAGER, 0, content).toByteArray()));
        return seeds;
    }

    /** The input is messages under a session key: from a member to the manager, and from the manager to a router. */
    static FuzzTarget authenticMessages() {
        return new FuzzTarget(
                input -> deliver(
                        input,
                        host -> new SystemManager(
                                host,
                                Instant.EPOCH,
                                PLAN,
                                new ValueTable(Runnable::run),
                                new Counts<>(Event.class),
                                _ -> {})),
                messages());
    }

    /** The same for a provisioner, and for a blank device's provisioning object. */
    static FuzzTarget provisioning() {
        Provisioner.Plan plan = new Provisioner.Plan(
                DEVICE.address(), Timeslot.TEN_MS, FACTORY, Map.of(JOINER, new Provisioner.Order("tag", 9, TARGET)));
        return new FuzzTarget(
                input -> {
                    deliver(
                            input,
                            host -> new Provisioner(host, Instant.EPOCH, plan, new Counts<>(Event.class), _ -> {}));
                    ProvisioningObjectTest.fuzz(input);
                },
                messages());
    }

    private static void deliver(byte[] input, Function<BenchHost, Backbone.Centre> centre) {
        byte[] content = Arrays.copyOf(input, Math.min(input.length, 512));
        BenchHost host = new BenchHost();
        Tap tap = new Tap(centre.apply(host), new ArrayList<>());
        LinkSettings link = new LinkSettings(false, Tai.SECOND_NS, LinkSettings.DEFAULT_ACK_DELAY_NS);
        BackboneRouter.start(
                new NodeContext(host, new DeafRadio(), link, Tai.SECOND_NS, new Counts<>(Event.class)),
                DEVICE.eui64(),
                "router",
                Backbone.to(tap));
        host.run(Duration.ofMillis(600));
        tap.injectors.getFirst().accept(content);
        host.run(Duration.ofMillis(600));
    }

    /** Learns a backbone router's session key on the wire, and can then speak for either end. */
    private record Tap(Backbone.Centre manager, List<Consumer<byte[]>> injectors) implements Backbone.Centre {
        @Override
        public Admission attach(long eui64, String tag, Backbone.Router router) {
            Admission admission = manager.attach(eui64, tag, router);
            Party member = new Party(admission.address(), eui64);
            injectors.add(content -> {
                Ccm key = new Ccm(admission.keys().session());
                long stamp = Datagram.firstStampAt(taiNs()) + 100;
                onPacket(
                        member.address(),
                        Party.MANAGER.address(),
                        Datagram.sealed(
                                        NetworkHeader.BASIC,
                                        Ports.TO_MANAGER,
                                        member,
                                        Party.MANAGER,
                                        key,
                                        stamp,
                                        content)
                                .toByteArray());
                router.send(
                        Party.MANAGER.address(),
                        member.address(),
                        0,
                        new int[0],
                        Datagram.sealed(
                                        NetworkHeader.BASIC,
                                        Ports.FROM_MANAGER,
                                        Party.MANAGER,
                                        member,
                                        key,
                                        stamp,
                                        content)
                                .toByteArray());
            });
            return admission;
        }

        @Override
        public int subnet() {
            return manager.subnet();
        }

        @Override
        public long taiNs() {
            return manager.taiNs();
        }

        @Override
        public Timeslot timeslot() {
            return manager.timeslot();
        }

        @Override
        public boolean knows(int address) {
            return manager.knows(address);
        }

        @Override
        public void onPacket(int source, int destination, byte[] payload) {
            manager.onPacket(source, destination, payload);
        }
    }

    private static final class DeafRadio implements Transceiver {
        @Override
        public void setListener(Listener listener) {}

        @Override
        public void listen(int channel, long fromNs, long untilNs) {}

        @Override
        public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {}

        @Override
        public void idle() {}

        @Override
        public long leadNs() {
            return 0;
        }
    }

    private static List<byte[]> messages() {
        Bytes request = Apdu.encode(JoinSecret.request(KEY, JOINER, JoinSecret.newChallenge(new SplittableRandom(1))));
        Stream<List<Apdu>> single = Stream.of(
                        Item.PROXY_SECURITY.execute(request),
                        Item.SECURITY.execute(request),
                        Item.JOIN.execute(Apdu.encode(new Join.Request(JOINER, 1, true, "tag", Bytes.NONE))),
                        Item.SUPERFRAME.writeRow(SUPERFRAME),
                        Item.LINK.writeRow(new LinkRow(7, 1, 0, 0, LinkKind.TRANSMIT, 4)),
                        Item.NEIGHBOR.writeRow(new NeighborRow(4, JOINER, true)),
                        Item.GRAPH.writeRow(GraphRow.of(1, List.of(4))),
                        Item.JOIN_INFO.writeRow(JOIN),
                        Item.LINK.deleteRow(0),
                        Item.CANDIDATES.read(),
                        Item.CANDIDATES.read().answer(Result.SUCCESS, Bytes.of(new byte[1])),
                        Item.CONNECTIVITY_ALERT.alert(0, new Values.LostNeighbor(3)),
                        Item.DISCOVERY_ALERT.alert(0, new Values.CandidateList(List.of(new Candidate(3, 60)))))
                .map(List::of);
        return Stream.concat(single, Stream.of(TARGET.toRequests()))
                .map(Apdus::write)
                .toList();
    }

    private static byte[] carrying(byte[] packet) {
        RouteHeader route = new RouteHeader().set(Address.NONE, Address.NONE, 0, false);
        return frame(3, DEVICE.eui64(), writer -> writer.payload(route, new UnsafeBuffer(packet), 0, packet.length));
    }

    private static byte[] frame(long to, long from, Consumer<DpduWriter> content) {
        UnsafeBuffer out = new UnsafeBuffer(new byte[Transceiver.MAX_PSDU_OCTETS]);
        DpduWriter writer = new DpduWriter().begin(out, 1, 1, to, from).control(Dpdu.ACK_WANTED, 0, false);
        content.accept(writer);
        return Octets.copy(out, 0, writer.finish(new Ccm(LinkSeal.GLOBAL_KEY), from, 1024, 11));
    }
}
