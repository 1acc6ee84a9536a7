package org.fieldwave.mac.slot;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Packets in order of priority, then of arrival, in one off-heap block that is allocated once. */
public final class PacketQueue {
    private static final int STRIDE_OCTETS = 128;

    private final List<Packet> waiting;
    private final List<Packet> free;

    public PacketQueue(int capacity) {
        waiting = new ArrayList<>(capacity);
        free = new ArrayList<>(capacity);
        ByteBuffer memory = ByteBuffer.allocateDirect(capacity * STRIDE_OCTETS);
        for (int n = 0; n < capacity; n++) {
            free.add(new Packet(new UnsafeBuffer(memory, n * STRIDE_OCTETS, STRIDE_OCTETS)));
        }
    }

    /** Queues a copy of the octets and returns it to be addressed, or returns null if there is no room. */
    public @Nullable Packet offer(int priority, DirectBuffer source, int offset, int length) {
        if (free.isEmpty()) {
            return null;
        }
        free.getLast().fill(priority, source, offset, length);
        Packet packet = free.removeLast();
        int place = waiting.size();
        while (place > 0 && waiting.get(place - 1).priority() < priority) {
            place--;
        }
        waiting.add(place, packet);
        return packet;
    }

    public int size() {
        return waiting.size();
    }

    /** How many more packets fit. */
    public int room() {
        return free.size();
    }

    /** The packet at this place in the line; 0 is the front. */
    public Packet get(int place) {
        return waiting.get(place);
    }

    /** Gives up the matching packets, the next time that the engine looks. One of them may be on the air just now. */
    public void abandon(Predicate<Packet> which) {
        waiting.stream().filter(which).forEach(packet -> packet.expireAfter(Long.MIN_VALUE));
    }

    void remove(Packet packet) {
        if (waiting.remove(packet)) {
            free.add(packet);
        }
    }

    void clear() {
        free.addAll(waiting);
        waiting.clear();
    }
}
