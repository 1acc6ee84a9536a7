package org.fieldwave.mac.autbus.data;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.jspecify.annotations.Nullable;

/** The eight message queues of 8.1.2.4. A more urgent message passes a less urgent one between two of its DLPDUs. */
final class PriorityQueues {
    private final List<Deque<Parcel>> queues = Stream.<Deque<Parcel>>generate(() -> new ArrayDeque<>(2))
            .limit(ServiceType.QUEUES)
            .toList();

    private final int[] octets = new int[ServiceType.QUEUES];

    int length(int typeCode) {
        return queues.get(ServiceType.queueOf(typeCode)).size();
    }

    /** What waits in the queues from this one down. */
    int octetsFrom(int firstQueue) {
        int sum = 0;
        for (int queue = firstQueue; queue < octets.length; queue++) {
            sum += octets[queue];
        }
        return sum;
    }

    void add(Parcel parcel, boolean ahead) {
        int queue = ServiceType.queueOf(parcel.typeCode());
        octets[queue] += parcel.octets();
        if (ahead) {
            queues.get(queue).addFirst(parcel);
        } else {
            queues.get(queue).addLast(parcel);
        }
    }

    /** The most urgent parcel in a range of queues. */
    @Nullable
    Parcel peek(int firstQueue, int endQueue) {
        for (int queue = firstQueue; queue < endQueue; queue++) {
            Parcel parcel = queues.get(queue).peekFirst();
            if (parcel != null) {
                return parcel;
            }
        }
        return null;
    }

    /** Removes what {@link #peek} gave. */
    void remove(Parcel parcel) {
        int queue = ServiceType.queueOf(parcel.typeCode());
        octets[queue] -= queues.get(queue).removeFirst().octets();
    }

    void moveTo(PriorityQueues other) {
        for (Parcel parcel = peek(0, octets.length); parcel != null; parcel = peek(0, octets.length)) {
            remove(parcel);
            other.add(parcel, false);
        }
    }
}
