package org.fieldwave.mac.lldn.link;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.lldn.frame.Numbering;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.ShortFrameWriter;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.slot.SlotProtocol;
import org.fieldwave.mac.slot.SlotTiming;
import org.fieldwave.mac.slot.Superframe;

/**
 * What a device and a gateway's cell have in common: a slot engine on one channel, whose schedule is one superframe.
 * Values are written when their slot comes, so no packet is queued.
 */
abstract class Port implements SlotProtocol {
    final SlotEngine engine;
    final Counts<Trouble> troubles;
    final ShortFrameWriter writer = new ShortFrameWriter();
    final ShortFrame heard = new ShortFrame(Numbering.PROPOSAL);
    final Layout setup;

    /** The one in force. */
    Layout layout;

    int channel;

    /** By the type of a link. */
    private final List<SlotTiming> timings = new ArrayList<>();

    Port(Host host, Transceiver radio, Provisioning provisioning, Counts<Trouble> troubles) {
        this.troubles = troubles;
        setup = Layout.setup(provisioning.management());
        layout = setup;
        engine = new SlotEngine(host, radio, setup.grid(), 0, this);
        troubles.include(Trouble.BAD_CHECKS, engine.counters()::badChecks);
        troubles.include(Trouble.BUSY_CHANNELS, engine.counters()::busyChannels);
    }

    /** Stops the engine, and gives it this superframe without links. */
    final void adopt(Layout next) {
        engine.stop();
        layout = next;
        timings.clear();
        engine.setGrid(layout.grid());
        engine.schedule().clear();
        engine.schedule().put(new Superframe(0, layout.slots(), 0, true, (_, _) -> channel));
    }

    final void addLink(int slot, int options, SlotTiming timing) {
        engine.schedule().add(new Link(0, slot, 0, 0, options, timings.size()));
        timings.add(timing);
    }

    /** Calls superframe 0 the one whose beacon begins at this time, and starts with one of its slots. */
    final void startAt(long beaconNs, int slot) {
        engine.clock().set(beaconNs, layout.earlyNs(Layout.BEACON));
        engine.startAt(slot);
    }

    /** Points {@link #heard} at the frame, or counts it and returns false. */
    final boolean read(Frame frame) {
        boolean wellFormed = heard.wrap(frame) && heard.isWellFormed();
        if (!wellFormed) {
            troubles.add(Trouble.MALFORMED_FRAMES);
        }
        return wellFormed;
    }

    /** Sends what the writer holds. */
    final void send(Outgoing frame) {
        frame.send(copyInto(frame));
    }

    /** Sends what the writer holds by CSMA, in a shared slot that lasts so long. */
    final void contend(Outgoing frame, long withinNs) {
        frame.sendContending(copyInto(frame), withinNs);
    }

    private int copyInto(Outgoing frame) {
        frame.octets().putBytes(0, writer.psdu(), 0, writer.length());
        return writer.length();
    }

    @Override
    public final SlotTiming timing(Link link) {
        return timings.get(link.type());
    }
}
