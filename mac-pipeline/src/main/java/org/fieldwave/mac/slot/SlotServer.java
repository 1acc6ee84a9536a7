package org.fieldwave.mac.slot;

import java.util.ArrayList;
import java.util.List;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a node does in one slot. It sends the most urgent packet that one of the slot's links carries, else a
 * frame of the protocol's own, else it listens. In a contention period it listens and sends by turns.
 *
 * <p>A protocol may redirect the engine from inside a callback, which drops the slot: hence the looks at {@link #open}.
 */
final class SlotServer implements Exchange.Ending {
    private final SlotEngine engine;
    private final Host host;
    private final long leadNs;
    private final SlotProtocol protocol;
    private final Slot slot = new Slot();
    private final Outgoing outgoing = new Outgoing();
    private final List<Link> dueLinks = new ArrayList<>();
    private final SlottedCsma csma;
    private final Exchange exchange;

    private boolean open;
    private @Nullable Packet sending;

    SlotServer(SlotEngine engine, Host host, Transceiver transceiver, SlotProtocol protocol) {
        this.engine = engine;
        this.host = host;
        this.protocol = protocol;
        leadNs = transceiver.leadNs();
        csma = new SlottedCsma(host.random());
        exchange = new Exchange(transceiver, host.random(), protocol, slot, outgoing, this);
    }

    Exchange exchange() {
        return exchange;
    }

    /** Begins a slot. The engine is told when it is over. */
    void serve(long asn) {
        open = true;
        slot.open(asn, engine.localStartNs(asn));
        giveUpSpentPackets();
        engine.schedule().linksAt(asn, dueLinks);
        if (open && (openContention() || (!sendPacket() && !sendOwnFrame() && !listen()))) {
            goOn();
        }
    }

    /** Leaves the slot, and tells nobody. */
    void drop() {
        open = false;
        sending = null;
        csma.close();
        exchange.drop();
    }

    @Override
    public void afterListening() {
        goOn();
    }

    @Override
    public void afterSending(Attempt attempt) {
        if (attempt == Attempt.CHANNEL_BUSY && csma.isOpen() && csma.backsOffAgain()) {
            contend();
            return;
        }
        Packet packet = sending;
        sending = null;
        csma.startAfresh();
        if (slot.link().isShared()) {
            engine.backoff().after(attempt);
        }
        if (packet != null && !attempt.succeeded()) {
            packet.countFailure();
        }
        protocol.onAttempt(slot, packet, attempt);
        if (open && packet != null && attempt.succeeded()) {
            engine.queue().remove(packet);
        }
        goOn();
    }

    private void goOn() {
        if (open && csma.isOpen()) {
            contend();
        } else if (open) {
            open = false;
            engine.awaitNextSlot();
        }
    }

    private boolean openContention() {
        int slots = dueLinks.isEmpty() ? 0 : protocol.contentionSlots(dueLinks.getFirst());
        if (slots > 0) {
            use(dueLinks.getFirst());
            csma.open(slot.frameNs(), engine.localStartNs(slot.asn() + slots), slot.timing());
        }
        return slots > 0;
    }

    /** One step of a contention period: sends if the back-off is about to end, and otherwise listens until then. */
    private void contend() {
        giveUpSpentPackets();
        if (!open) {
            return;
        }
        long nowNs = host.nowNs();
        Packet packet = firstCarried();
        long atNs = packet == null ? SlottedCsma.NEVER : csma.sendingNs(nowNs + leadNs, packet.attempts());
        // The second lead is for a radio that reports the end of a window late.
        long untilNs = Math.min(atNs - SlottedCsma.ASSESSMENTS_NS, csma.endNs()) - 2 * leadNs;
        if (untilNs > nowNs) {
            exchange.listen(nowNs, untilNs, false);
            return;
        }
        if (packet != null && atNs != SlottedCsma.NEVER) {
            slot.open(slot.asn(), atNs - slot.timing().txOffsetNs());
            if (send(packet)) {
                return;
            }
        }
        csma.close();
        goOn();
    }

    private void giveUpSpentPackets() {
        PacketQueue queue = engine.queue();
        for (int place = queue.size() - 1; place >= 0; place = Math.min(place, queue.size()) - 1) {
            Packet packet = queue.get(place);
            if (packet.isSpent(slot.asn())) {
                queue.remove(packet);
                protocol.onGivenUp(packet);
            }
        }
    }

    private boolean sendPacket() {
        for (int n = 0; n < dueLinks.size() && engine.queue().size() > 0; n++) {
            Packet packet = useToTransmit(dueLinks.get(n)) ? firstCarried() : null;
            if (packet != null && !(slot.link().isShared() && engine.backoff().defers()) && send(packet)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Packet firstCarried() {
        PacketQueue queue = engine.queue();
        for (int place = 0; place < queue.size(); place++) {
            if (protocol.carries(slot, queue.get(place))) {
                return queue.get(place);
            }
        }
        return null;
    }

    private boolean sendOwnFrame() {
        for (int n = 0; n < dueLinks.size(); n++) {
            Link link = dueLinks.get(n);
            // A packet that is backing off must not be overtaken on its own link.
            if (useToTransmit(link) && firstCarried() == null && send(null)) {
                return true;
            }
            if (link.receives()
                    && n + 1 < dueLinks.size()
                    && dueLinks.get(n + 1).superframeId() != link.superframeId()) {
                // Listening in this superframe comes before filling a slot of a later one.
                break;
            }
        }
        return false;
    }

    /** Sends the packet, or a frame of the protocol's own. Returns false if the slot is still free for something else. */
    private boolean send(@Nullable Packet packet) {
        if (packet == null) {
            protocol.writeOwnFrame(slot, outgoing.cleared());
        } else {
            protocol.writeFrame(slot, packet, outgoing.cleared());
        }
        if (open && outgoing.length() == 0) {
            return false;
        }
        if (open) {
            sending = packet;
            exchange.send();
        }
        return true;
    }

    private boolean listen() {
        for (int n = 0; n < dueLinks.size(); n++) {
            Link link = dueLinks.get(n);
            if (link.receives()) {
                use(link);
                long fromNs = slot.startNs() + slot.timing().rxOffsetNs();
                exchange.listen(fromNs, fromNs + slot.timing().rxWaitNs(), protocol.staysOpen(link));
                return true;
            }
        }
        return false;
    }

    private boolean useToTransmit(Link link) {
        if (!link.transmits()) {
            return false;
        }
        use(link);
        return slot.frameNs() >= host.nowNs();
    }

    private void use(Link link) {
        slot.use(link, engine.schedule().channel(link, slot.asn()), protocol.timing(link));
    }
}
