package org.fieldwave.upper.autbus;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.data.Route;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.link.LinkObserver;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.autbus.analyser.BusMonitor;
import org.fieldwave.upper.autbus.analyser.DlpduDescriber;
import org.fieldwave.upper.autbus.analyser.ScheduleReport;
import org.fieldwave.upper.autbus.layer.Urgency;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.fuzz.FuzzTarget;

/** What a broken or hostile node can put on the cable. Each DLPDU is given a good CRC, so that it reaches the parsers. */
public final class AutbusFuzzing {

    private static final List<byte[]> SEEDS = seeds();

    private AutbusFuzzing() {}

    /** An input is a run of DLPDUs as the analyser meets them in code blocks. */
    public static FuzzTarget analyser() {
        return new FuzzTarget(
                input -> {
                    DlpduDescriber describer = new DlpduDescriber();
                    BusMonitor monitor = new BusMonitor(heard -> describer.describe(heard.dlpdu(), heard.crcOk()));
                    WorkingMode mode = BenchBus.CONFIG.lowerMode();
                    byte[] stream = sealed(input);
                    UnsafeBuffer octets = new UnsafeBuffer(Arrays.copyOf(stream, stream.length + mode.blockOctets()));
                    for (int n = 0; n * mode.blockOctets() < stream.length; n++) {
                        CodeBlock block = new CodeBlock().content(mode, octets, n * mode.blockOctets(), true, 0);
                        monitor.onBlock(
                                block.place(n / 2, 2 + n % 2, SideBand.LOWER, 0).measured(n, 0, 0));
                        monitor.onFrameEnd(n / 2);
                    }
                    monitor.onStreamEnd();
                    monitor.view().ifPresent(ScheduleReport::of);
                },
                SEEDS);
    }

    /** An input goes into the downlink subframe and into a terminal node's channel of a running bus. */
    public static FuzzTarget nodes() {
        return new FuzzTarget(
                input -> {
                    BenchBus bus = new BenchBus(2, 14);
                    bus.node(2).data().area().define(0, new byte[2], _ -> {});
                    bus.link(1).data().send(new Route(Service.CLMDTA, 2, 0x60, User.RAW), new byte[1], _ -> {});
                    bus.forge(1, sealed(input));
                    bus.forge(0, sealed(input));
                    bus.run(4);
                },
                SEEDS);
    }

    /** Puts the right CRC after each DLPDU whose header fits the input. */
    private static byte[] sealed(byte[] input) {
        byte[] stream = input.clone();
        UnsafeBuffer buffer = new UnsafeBuffer(stream);
        for (int at = 0; at + Dlpdu.HEADER_OCTETS <= stream.length; ) {
            int length = new Dlpdu().wrap(buffer, at, Dlpdu.HEADER_OCTETS).length();
            if (at + length + Dlpdu.CRC_OCTETS <= stream.length) {
                Dlpdu.seal(buffer, at, length);
            }
            at += length + Dlpdu.CRC_OCTETS;
        }
        return stream;
    }

    /** The first of each kind and length that a bus sends, alone and all in a row. */
    private static List<byte[]> seeds() {
        BenchBus bus = new BenchBus(2, 0);
        Map<String, byte[]> kinds = new LinkedHashMap<>();
        IntStream.of(0, 1)
                .forEach(node -> bus.link(node).observe(new LinkObserver() {
                    @Override
                    public void onSent(byte[] dlpdu, long frame) {
                        kinds.putIfAbsent(dlpdu[0] + " " + dlpdu.length, dlpdu);
                    }
                }));
        bus.run(20);
        bus.node(1).data().push(Service.CLMDTNA, 0x60, NetworkId.EVERYBODY, 0, new byte[1], _ -> {});
        bus.node(1).data().call(true, Urgency.ACYCLIC, BenchBus.id(2), Operation.UPDATE, 0, new byte[4], _ -> {});
        bus.link(1).data().send(new Route(Service.CLMDTA, 2, 0xA0, User.ETHERNET), new byte[300], _ -> {});
        bus.manager().query(1, _ -> {});
        bus.run(20);
        OctetWriter all = new OctetWriter();
        kinds.values().forEach(all::octets);
        return Stream.concat(kinds.values().stream(), Stream.of(all.toByteArray()))
                .toList();
    }
}
