package org.fieldwave.mac.autbus.frame;

import java.util.function.ObjLongConsumer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** Lays the DLPDUs of one channel end to end through its code blocks (7.2.4). */
public final class Packer {
    /** Where DLPDUs wait. They are asked for only when there is room, so they can be made at the last moment. */
    @FunctionalInterface
    public interface Source {
        /** The next DLPDU, to begin in this frame, or null if none is waiting. */
        byte @Nullable [] next(long frame);

        /** The last octet of the DLPDU that it gave last has been packed. */
        default void onFinished() {}
    }

    private final Source source;
    private final ObjLongConsumer<byte[]> sent;
    private long firstFrame;
    private byte[] current = new byte[0];
    private int packed;

    /** The consumer is shown each DLPDU that has been packed whole, and the frame in which it began. */
    public Packer(Source source, ObjLongConsumer<byte[]> sent) {
        this.sent = sent;
        this.source = source;
    }

    /** Fills up to {@code capacity} octets, and returns how many it did. The rest is to be sent as zeros. */
    public int fill(long frame, MutableDirectBuffer target, int capacity) {
        int filled = 0;
        while (filled < capacity) {
            if (isIdle()) {
                byte[] next = source.next(frame);
                if (next == null) {
                    break;
                }
                current = next;
                packed = 0;
                firstFrame = frame;
            }
            int count = Math.min(capacity - filled, current.length - packed);
            target.putBytes(filled, current, packed, count);
            packed += count;
            filled += count;
            if (isIdle()) {
                sent.accept(current, firstFrame);
                source.onFinished();
            }
        }
        return filled;
    }

    /** Gives up a DLPDU that is half sent, because the channel has ended. */
    public void abandon() {
        if (!isIdle()) {
            packed = current.length;
            source.onFinished();
        }
    }

    /** Whether no DLPDU is half sent. */
    public boolean isIdle() {
        return packed == current.length;
    }
}
