package org.fieldwave.mac.lldn.link;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Slot;

/** One of the gateway's transceivers, and the superframes on its channel. */
final class Cell extends Port {
    private final Superframe superframe;
    private final Layout online;
    private final SlotOwners owners;
    private final Roster roster;
    private final Registrar registrar;

    private long firstBeaconNs;
    private long beaconNs;

    Cell(
            Host host,
            Transceiver radio,
            Provisioning provisioning,
            SlotOwners owners,
            Roster roster,
            Counts<Trouble> troubles) {
        super(host, radio, provisioning, troubles);
        this.owners = owners;
        this.roster = roster;
        channel = owners.channel;
        superframe = owners.superframe;
        online = Layout.online(superframe);
        registrar = new Registrar(roster, troubles);
    }

    void start(long firstBeaconNs) {
        this.firstBeaconNs = firstBeaconNs;
        begin(setup, firstBeaconNs);
    }

    /** Sensors follow each other faster than a host hears of them, so one window takes them all. */
    @Override
    public boolean staysOpen(Link link) {
        return true;
    }

    @Override
    public void writeOwnFrame(Slot slot, Outgoing frame) {
        int place = slot.link().slot();
        boolean written = place == Layout.BEACON
                ? writeBeacon(slot.frameNs())
                : layout.numberOf(place) < 0
                        ? registrar.writeDownlink(writer)
                        : owners.writeSetpoint(layout.numberOf(place), writer);
        if (written) {
            send(frame);
        }
    }

    @Override
    public void onFrame(Slot slot, Frame frame, Outgoing ack) {
        if (!read(frame)) {
            return;
        }
        long offsetNs = frame.startNs() - beaconNs;
        int number = layout == online ? superframe.slotAt(offsetNs) : Superframe.NO_SLOT;
        if (number == Superframe.NO_SLOT) {
            registrar.onUplink(heard);
        } else if (!owners.take(heard, number, offsetNs)) {
            troubles.add(Trouble.STRAY_FRAMES);
        }
    }

    /** Returns false if the mode has changed to one with another superframe, which is then begun. */
    private boolean writeBeacon(long atNs) {
        Mode mode = roster.modeAt(atNs);
        beaconNs = atNs;
        if (mode == Mode.ONLINE && layout == online) {
            owners.writeBeacon(writer);
        } else if (mode != Mode.ONLINE && layout == setup) {
            writer.setupBeacon(mode);
        } else {
            // Online superframes keep their beat through a pause. A sensor that missed it is then still in its own
            // slot.
            long toBeatNs = Math.floorMod(firstBeaconNs - atNs, superframe.periodNs());
            begin(mode == Mode.ONLINE ? online : setup, mode == Mode.ONLINE ? atNs + toBeatNs : atNs);
            return false;
        }
        return true;
    }

    private void begin(Layout next, long firstNs) {
        adopt(next);
        owners.onInterruption();
        addLink(Layout.BEACON, Link.TRANSMIT, layout.timing(Layout.BEACON));
        List<Integer> uplinks = new ArrayList<>();
        if (layout.slotOf(0) > Layout.UPLINK) {
            addLink(Layout.DOWNLINK, Link.TRANSMIT, layout.timing(Layout.DOWNLINK));
            uplinks.add(Layout.UPLINK);
        }
        if (layout == online) {
            owners.firstSlots().mapToObj(layout::slotOf).forEach(uplinks::add);
        }
        for (int n = 0; n < uplinks.size(); n++) {
            int slot = uplinks.get(n);
            // The sooner a window closes, the sooner the next frame is on its way to the antenna.
            long nextNs = layout.frameNs(n + 1 < uplinks.size() ? uplinks.get(n + 1) : layout.slots());
            boolean bothWays = layout.numberOf(slot) >= superframe.sensorSlots();
            addLink(
                    slot,
                    bothWays ? Link.TRANSMIT | Link.RECEIVE : Link.RECEIVE,
                    layout.timing(slot, nextNs - superframe.turnaroundNs()));
        }
        startAt(firstNs, Layout.BEACON);
    }
}
