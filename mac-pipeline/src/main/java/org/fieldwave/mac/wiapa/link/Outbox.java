package org.fieldwave.mac.wiapa.link;

import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.PacketQueue;
import org.fieldwave.mac.slot.SlotEngine;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Records;
import org.jspecify.annotations.Nullable;

/** Puts each kind of frame in the engine's queue, with its priority (8.3.8), its tries and its time to live. */
final class Outbox {
    static final int BUFFERS = 128;

    /** The four steps of 8.3.9, and two more tries in the contention period. */
    private static final int DATA_ATTEMPTS = 7;

    private static final int PROBE_ATTEMPTS = 3;
    private static final int PROBE_SUPERFRAMES = 2;
    private static final int COMMAND_SUPERFRAMES = 16;

    /** One slot, in which the device transmits, is to be allocated (802.15.4-2006, 7.3.9.2). */
    private static final int ONE_TRANSMIT_SLOT = 0x21;

    private final SlotEngine engine;
    private final PacketQueue queue;
    private final int superframeSlots;
    private int sequence;

    Outbox(SlotEngine engine, int superframeSlots, int firstSequence) {
        this.engine = engine;
        this.superframeSlots = superframeSlots;
        queue = engine.queue();
        sequence = firstSequence;
    }

    /** Returns false if there is no room. Commands have a reserve; of alarms there is room for one. */
    boolean data(Priority priority, int nextHop, int spareHop, byte[] payload, long expiryAsn) {
        boolean secondAlarm = priority == Priority.ALARM
                && queue.size() > 0
                && queue.get(queue.size() - 1).priority() == priority.rank();
        if (secondAlarm || queue.room() <= (priority == Priority.COMMAND ? 0 : BUFFERS / 4)) {
            return false;
        }
        Packet packet = offer(Queued.DATA, priority, nextHop, payload, 0, DATA_ATTEMPTS);
        if (packet != null) {
            packet.to(nextHop, spareHop).expireAfter(expiryAsn);
        }
        return packet != null;
    }

    void linkCommand(int neighbor, LinkCommand command) {
        int superframes = 2 * COMMAND_SUPERFRAMES;
        offer(Queued.LINK_COMMAND, Priority.COMMAND, neighbor, command.toOctets(), superframes, Integer.MAX_VALUE);
    }

    void association(byte kind, long to, MacCommand command, Record content) {
        byte[] payload =
                Records.write(content, new OctetWriter().u8(command.id())).toByteArray();
        offer(kind, Priority.COMMAND, to, payload, COMMAND_SUPERFRAMES, 2 * DATA_ATTEMPTS);
    }

    void guaranteedSlotRequest(int head) {
        byte[] request = {(byte) MacCommand.GTS_REQUEST.id(), ONE_TRANSMIT_SLOT};
        offer(Queued.GTS_REQUEST, Priority.COMMAND, head, request, COMMAND_SUPERFRAMES, Integer.MAX_VALUE);
    }

    void probe(int neighbor) {
        byte[] keepAlive = new LinkCommand.KeepAlive().toOctets();
        offer(Queued.PROBE, Priority.NORMAL, neighbor, keepAlive, PROBE_SUPERFRAMES, PROBE_ATTEMPTS);
    }

    boolean holds(byte kind) {
        for (int place = 0; place < queue.size(); place++) {
            if (Queued.kindOf(queue.get(place)) == kind) {
                return true;
            }
        }
        return false;
    }

    int nextSequence() {
        // A number that is still in the queue could give two frames of one contention period the same nonce.
        do {
            sequence = sequence + 1 & 0xFF;
        } while (isQueued(sequence));
        return sequence;
    }

    private boolean isQueued(int number) {
        for (int place = 0; place < queue.size(); place++) {
            if (Queued.sequenceOf(queue.get(place)) == number) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Packet offer(
            byte kind, Priority priority, long to, byte[] payload, long superframes, int attempts) {
        byte[] packed = Queued.pack(kind, nextSequence(), payload);
        Packet packet = queue.offer(priority.rank(), new UnsafeBuffer(packed), 0, packed.length);
        return packet == null
                ? null
                : packet.to(to, Address.NONE)
                        .expireAfter(engine.asn() + superframes * superframeSlots)
                        .limitAttempts(attempts);
    }
}
