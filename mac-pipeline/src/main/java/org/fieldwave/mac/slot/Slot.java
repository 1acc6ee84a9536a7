package org.fieldwave.mac.slot;

import org.fieldwave.dsp.Frame;

/** The slot in progress, on one of its links. The engine reuses this object. */
public final class Slot {
    private long asn;
    private long startNs;
    private Link link = new Link(0, 0, 0, 0, 0, 0);
    private int channel;
    private SlotTiming timing = new SlotTiming(0, 0, 0, 0, 0, 0, 0);

    Slot() {}

    void open(long asn, long startNs) {
        this.asn = asn;
        this.startNs = startNs;
    }

    void use(Link link, int channel, SlotTiming timing) {
        this.link = link;
        this.channel = channel;
        this.timing = timing;
    }

    public long asn() {
        return asn;
    }

    /** On the node's own clock. */
    public long startNs() {
        return startNs;
    }

    public Link link() {
        return link;
    }

    public int channel() {
        return channel;
    }

    public SlotTiming timing() {
        return timing;
    }

    /** When the slot's frame is due, on the node's own clock. */
    public long frameNs() {
        return startNs + timing.txOffsetNs();
    }

    /** How long before the expected moment this frame began: how far its sender's clock is ahead. */
    public long earlyNs(Frame frame) {
        return frameNs() - frame.startNs();
    }
}
