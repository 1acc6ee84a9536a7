package org.fieldwave.runtime.sim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.slot.Attempt;
import org.fieldwave.mac.slot.Hopping;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.Slot;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.SlotGrid;
import org.fieldwave.mac.slot.SlotProtocol;
import org.fieldwave.mac.slot.SlotTiming;
import org.fieldwave.mac.slot.Superframe;
import org.fieldwave.runtime.sim.air.Air;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.ProtocolStack;
import org.fieldwave.runtime.sim.world.Station;
import org.fieldwave.runtime.sim.world.World;

/**
 * The smallest protocol that uses the whole slot engine. A hub beacons in slot 0. Sensors find it by scanning, and send
 * a value each second in a slot of their own, or all in one shared slot.
 *
 * <pre>kind | ASN, or value (4) | sender | FCS</pre>
 */
final class StarStack implements ProtocolStack {
    private static final SlotGrid GRID = SlotGrid.realigned(12_000_000, 250_000_000);
    private static final SlotTiming TIMING =
            new SlotTiming(2_120_000, 1_120_000, 2_200_000, 1_000_000, 800_000, 400_000, 128_000);
    private static final int[] CHANNELS = {11, 15, 20, 25};
    private static final Superframe SUPERFRAME = new Superframe(0, 11, 0, true, Hopping.slotted(CHANNELS));
    private static final byte BEACON = 0;
    private static final byte DATA = 1;
    private static final byte ACK = 2;
    private static final int OCTETS = 8;

    @Override
    public String name() {
        return "star";
    }

    @Override
    public List<String> roles() {
        return List.of("hub", "sensor");
    }

    @Override
    public List<String> scenarios() {
        return List.of();
    }

    @Override
    public void build(World world) {
        Air air = Air.of(world);
        boolean shared = world.scenario().table("star").flag("shared", false);
        Map<Integer, Flow> flows = new HashMap<>();
        Station hub = world.only("hub");
        hub.onPowerUp(() -> new Node(hub, air, flows).beHub(world));
        for (Station sensor : world.stations("sensor")) {
            world.census().expect(sensor);
            flows.put(sensor.index(), world.ledger().newFlow(sensor));
            sensor.onPowerUp(() -> new Node(sensor, air, flows).beSensor(world, shared));
        }
    }

    private static final class Node implements SlotProtocol {
        private final Station station;
        private final SlotEngine engine;
        private final Map<Integer, Flow> flows;
        private final Map<Integer, Integer> lastValues = new HashMap<>();
        private boolean joined;

        Node(Station station, Air air, Map<Integer, Flow> flows) {
            this.station = station;
            this.flows = flows;
            engine = new SlotEngine(station, air.newTransceiver(station), GRID, 32, this);
            engine.schedule().put(SUPERFRAME);
        }

        void beHub(World world) {
            engine.schedule().add(new Link(0, 0, 0, 0, Link.TRANSMIT, BEACON));
            for (int slot = 1; slot < SUPERFRAME.slots(); slot++) {
                engine.schedule().add(new Link(0, slot, 0, 0, Link.RECEIVE, DATA));
            }
            engine.clock().set(station.nowNs(), 0);
            engine.start();
            world.census().followTimeOf(station, engine::networkNs);
        }

        void beSensor(World world, boolean shared) {
            engine.schedule().add(new Link(0, 0, 0, 0, Link.RECEIVE, BEACON));
            engine.schedule()
                    .add(new Link(
                            0, shared ? 1 : station.index(), 0, 0, Link.TRANSMIT | (shared ? Link.SHARED : 0), DATA));
            engine.scan(CHANNELS, 300_000_000);
            world.census().follow(station, () -> joined, engine::networkNs);
            UnsafeBuffer value = new UnsafeBuffer(new byte[Integer.BYTES]);
            station.every(1_000_000_000, () -> {
                if (joined) {
                    value.putInt(0, flows.get(station.index()).send());
                    engine.queue().offer(0, value, 0, Integer.BYTES);
                }
            });
        }

        @Override
        public SlotTiming timing(Link link) {
            return TIMING;
        }

        @Override
        public boolean carries(Slot slot, Packet packet) {
            return slot.link().type() == DATA;
        }

        @Override
        public void writeFrame(Slot slot, Packet packet, Outgoing frame) {
            frame.sendAndAwaitAck(write(frame, DATA, packet.octets().getInt(0), station.index()));
        }

        @Override
        public void writeOwnFrame(Slot slot, Outgoing frame) {
            if (slot.link().type() == BEACON) {
                frame.send(write(frame, BEACON, (int) slot.asn(), 0));
            }
        }

        @Override
        public Attempt readAck(Slot slot, Frame frame) {
            boolean mine = frame.octets().getByte(0) == ACK && frame.octets().getByte(5) == station.index();
            return mine ? Attempt.ACKNOWLEDGED : Attempt.UNANSWERED;
        }

        @Override
        public void onFrame(Slot slot, Frame frame, Outgoing ack) {
            int sender = frame.octets().getByte(5);
            Integer value = frame.octets().getInt(1);
            if (frame.octets().getByte(0) == BEACON) {
                engine.clock().correct(station.nowNs(), slot.earlyNs(frame));
            } else if (frame.octets().getByte(0) == DATA) {
                if (!value.equals(lastValues.put(sender, value))) {
                    flows.get(sender).deliver(value);
                }
                ack.send(write(ack, ACK, 0, sender));
            }
        }

        @Override
        public void onScanned(Frame frame) {
            if (frame.octets().getByte(0) == BEACON) {
                engine.synchronize(frame, frame.octets().getInt(1), TIMING.txOffsetNs());
                engine.start();
                joined = true;
            }
        }

        private static int write(Outgoing frame, byte kind, int number, int address) {
            frame.octets().putByte(0, kind);
            frame.octets().putInt(1, number);
            frame.octets().putByte(5, (byte) address);
            frame.octets().putShort(6, (short) Crc16.of(frame.octets(), 0, 6));
            return OCTETS;
        }
    }
}
