package org.fieldwave.upper.lldn;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.link.Coordinator;
import org.fieldwave.mac.lldn.link.Device;
import org.fieldwave.mac.lldn.link.GatewayListener;
import org.fieldwave.mac.lldn.link.Instrument;
import org.fieldwave.mac.lldn.link.Plan;
import org.fieldwave.mac.lldn.link.Provisioning;
import org.fieldwave.mac.lldn.link.Trouble;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.upper.wirelesshart.bench.BenchHost;

/** A gateway, a sensor and an actuator on a perfect medium, into which a test can put frames of its own. */
public final class LldnBench implements GatewayListener {
    static final int CHANNEL = 15;
    static final Identity SENSOR = new Identity(1, 2, Identity.Kind.SENSOR);
    static final Identity ACTUATOR = new Identity(2, 2, Identity.Kind.ACTUATOR);
    static final long READING = 0x1234;

    final BenchHost host = new BenchHost();
    final Counts<Trouble> troubles = new Counts<>(Trouble.class);
    final List<Long> readings = new ArrayList<>();
    final List<Long> outputs = new ArrayList<>();
    final List<Long> setpointsTaken = new ArrayList<>();
    final List<byte[]> sent = new ArrayList<>();
    final Plan plan =
            new Planner(List.of(CHANNEL), 10_000, 64, 192, true, false).plan(List.of(demand(SENSOR), demand(ACTUATOR)));
    final Coordinator coordinator;
    Predicate<byte[]> lost = _ -> false;

    private final List<Radio> radios = new ArrayList<>();

    LldnBench() {
        Provisioning provisioning = new Provisioning(new ManagementSlots(192_000), List.of(CHANNEL), 3);
        coordinator = new Coordinator(host, this::newRadio, provisioning, plan, 1_000_000_000, this, troubles);
        coordinator.start();
        for (Identity identity : List.of(SENSOR, ACTUATOR)) {
            new Device(
                            host,
                            newRadio(),
                            provisioning,
                            new Instrument(identity, 1, () -> READING, outputs::add),
                            troubles)
                    .start();
        }
    }

    /** One of each frame of a network's first moments. */
    public static List<byte[]> frames() {
        LldnBench bench = new LldnBench();
        bench.host.run(Duration.ofMillis(200));
        Set<String> seen = new HashSet<>();
        return bench.sent.stream()
                .filter(psdu -> seen.add(HexFormat.of().formatHex(psdu)))
                .toList();
    }

    public static List<byte[]> fuzzSeeds() {
        return frames().stream()
                .map(psdu ->
                        new OctetWriter().u8(200).u8(psdu.length).octets(psdu).toByteArray())
                .toList();
    }

    /** The input is a run of frames, each after a wait and a length. */
    public static void fuzz(byte[] input) {
        LldnBench bench = new LldnBench();
        OctetReader in = OctetReader.of(input);
        while (in.remaining() > 0) {
            bench.host.run(Duration.ofNanos(in.u8() * 50_000L));
            bench.inject(in.octets(Math.min(in.u8() % 128, in.remaining())));
        }
        bench.host.run(Duration.ofMillis(30));
    }

    private static Demand demand(Identity identity) {
        Demand.Applicant device =
                new Demand.Applicant(Fields.label(identity.kind()), identity, (int) identity.eui64(), 1);
        return new Demand(List.of(device), OptionalInt.empty(), OptionalInt.empty());
    }

    /** Starts a frame now, whose check is taken to hold. */
    void inject(byte[] psdu) {
        put(CHANNEL, psdu);
    }

    private void put(int channel, byte[] psdu) {
        radios.forEach(radio -> radio.offer(channel, psdu));
    }

    private Transceiver newRadio() {
        radios.add(new Radio());
        return radios.getLast();
    }

    @Override
    public void onReading(Plan.Entry device, long value) {
        if (device.identity().equals(SENSOR)) {
            readings.add(value);
        }
    }

    @Override
    public void onSetpointTaken(Plan.Entry device, long value) {
        setpointsTaken.add(value);
    }

    @Override
    public void onSilent(Plan.Entry device) {}

    @Override
    public void onMode(Mode mode, int present) {}

    /** Hears the first frame that starts in its window, whatever else is on the air. */
    private final class Radio implements Transceiver {
        private Listener listener;
        private Runnable next;
        private final Timer timer = host.newTimer(() -> next.run());
        private int channel;
        private long fromNs = Long.MAX_VALUE;

        @Override
        public void setListener(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void listen(int channel, long fromNs, long untilNs) {
            order(untilNs, () -> {
                idle();
                listener.onSilence();
            });
            this.channel = channel;
            this.fromNs = fromNs;
        }

        @Override
        public void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs) {
            byte[] octets = Octets.copy(psdu, 0, length);
            order(atNs, () -> {
                sent.add(octets);
                if (!lost.test(octets)) {
                    put(channel, octets);
                }
                order(host.nowNs() + Transceiver.durationNs(length), () -> listener.onTransmitted(Outcome.SENT));
            });
        }

        @Override
        public void idle() {
            fromNs = Long.MAX_VALUE;
            timer.cancel();
        }

        @Override
        public long leadNs() {
            return 0;
        }

        void offer(int onChannel, byte[] psdu) {
            if (onChannel == channel && host.nowNs() >= fromNs) {
                Frame frame = new Frame(psdu.length)
                        .content(new UnsafeBuffer(psdu), 0, psdu.length, true)
                        .place(channel, 0, 0, host.nowNs());
                order(host.nowNs() + Transceiver.durationNs(psdu.length), () -> listener.onFrame(frame));
            }
        }

        private void order(long atNs, Runnable action) {
            idle();
            next = action;
            timer.wakeAt(atNs);
        }
    }
}
