package org.fieldwave.mac.autbus.data;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fieldwave.mac.autbus.frame.ServiceHeader;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.type.LinkStatus;

/**
 * Acknowledged messages of one route, from the oldest that is unconfirmed. The standard's sender waits for each
 * acknowledgement, which would allow one message in two cycles; this one keeps many under way and repeats only the lost.
 */
final class SendWindow {
    static final int SIZE = 1024;

    private static final long QUEUED = Long.MAX_VALUE;

    private static final class Entry {
        private final int number;
        private final List<byte[]> dlpdus;
        private final Consumer<LinkStatus> confirm;
        private int attempts;
        private long sentOrder = QUEUED;
        private long dueFrame = QUEUED;
        private boolean settled;

        Entry(int number, List<byte[]> dlpdus, Consumer<LinkStatus> confirm) {
            this.number = number;
            this.dlpdus = dlpdus;
            this.confirm = confirm;
        }
    }

    private final Connection bus;
    private final Route route;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private int session;
    private int nextNumber;
    private long sentCount;

    SendWindow(Connection bus, Route route, int session) {
        this.bus = bus;
        this.route = route;
        this.session = session;
    }

    boolean hasRoom() {
        return entries.size() < SIZE;
    }

    void send(User user, byte[] data, Consumer<LinkStatus> confirm) {
        byte[] message =
                new ServiceHeader(route.service(), ServiceHeader.Step.DATA, user, session, nextNumber).before(data);
        Entry entry = new Entry(nextNumber++, bus.outbox().cut(route, bus.node(), message), confirm);
        entries.add(entry);
        queue(entry);
    }

    /** Bit n of {@code later} says that the message n after the expected one has arrived. */
    void onAck(ServiceHeader ack, BitSet later) {
        if (ack.session() != session || entries.isEmpty() || ack.number() - nextNumber > 0) {
            return;
        }
        if (ack.number() - entries.getFirst().number < 0) {
            fail(LinkStatus.DLS_FAILED); // The receiver has started again.
            return;
        }
        long overtaken = 0;
        for (Entry entry : entries) {
            int ahead = entry.number - ack.number();
            if (!entry.settled && (ahead < 0 || later.get(ahead))) {
                entry.settled = true;
                overtaken = entry.attempts == 1 && entry.sentOrder != QUEUED ? entry.sentOrder : overtaken;
            }
        }
        while (!entries.isEmpty() && entries.getFirst().number - ack.number() < 0) {
            entries.removeFirst().confirm.accept(LinkStatus.DLS_SUCCESS);
        }
        long sentBefore = overtaken;
        repeat(entry -> entry.sentOrder < sentBefore);
    }

    void onFrame() {
        if (!entries.isEmpty()) {
            repeat(entry -> entry.dueFrame <= bus.retrier().frame());
        }
    }

    /** Gives up every unconfirmed message, since none may pass a lost one, and numbers afresh. */
    void fail(LinkStatus status) {
        List<Entry> failed = List.copyOf(entries);
        entries.clear();
        session = (session + 1) & 0xFFFF;
        nextNumber = 0;
        for (Entry entry : failed) {
            entry.settled = true;
            entry.confirm.accept(status);
        }
    }

    /** From the newest back, so that the oldest ends up at the head of the queue. */
    private void repeat(Predicate<Entry> lost) {
        for (Entry entry : entries.reversed()) {
            if (!entry.settled && lost.test(entry)) {
                if (entry.attempts > bus.limits().get(Limit.DATA_RETRIES)) {
                    fail(LinkStatus.DLS_FAILED);
                    return;
                }
                queue(entry);
            }
        }
    }

    private void queue(Entry entry) {
        entry.sentOrder = QUEUED;
        entry.dueFrame = QUEUED;
        Parcel parcel = new Parcel(
                route.serviceType(),
                Parcel.octetsOf(entry.dlpdus),
                () -> entry.settled ? List.of() : entry.dlpdus,
                () -> {
                    entry.sentOrder = ++sentCount;
                    entry.dueFrame = bus.retrier().deadline();
                });
        bus.outbox().add(route, parcel, entry.attempts++ > 0);
    }
}
