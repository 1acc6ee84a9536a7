package org.fieldwave.runtime.autbus;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.Packer;
import org.jspecify.annotations.Nullable;

/** Packs the DLPDUs of a list into code blocks of one mode, end to end. */
final class PackedDlpdus {
    private final int blockOctets;
    private final Deque<byte[]> waiting = new ArrayDeque<>();
    private final Packer packer = new Packer(_ -> waiting.poll(), (_, _) -> {});
    private int octets;
    private String source = "";

    PackedDlpdus(WorkingMode mode) {
        blockOctets = mode.blockOctets();
    }

    /** Whether a line that says nothing else of itself is a DLPDU. One that fits a code block can be sent as one. */
    boolean isLongDlpdu(byte[] line) {
        return line.length > blockOctets
                && Dlpdu.of(line).isWellFormed()
                && Dlpdu.of(line).crcOk();
    }

    /** The source names the DLPDU in messages. */
    void add(String from, byte[] dlpdu) {
        source = from;
        waiting.add(dlpdu);
        octets += dlpdu.length;
    }

    boolean fillsBlock() {
        return octets >= blockOctets;
    }

    /** The next code block, full or not; null if nothing waits. */
    @Nullable
    ListedBlock take() {
        UnsafeBuffer block = new UnsafeBuffer(new byte[blockOctets]);
        int filled = packer.fill(0, block, blockOctets);
        octets -= filled;
        return filled == 0 ? null : new ListedBlock(source, block, Optional.empty());
    }
}
