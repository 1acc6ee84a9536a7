package org.fieldwave.upper.scheduling;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A whole network's schedule. No node is in two cells at once, and no two cells share a slot and a channel offset,
 * whatever their periods. It takes all cells to hop through one pattern, and every node to be within earshot of all.
 */
public final class SlotPlan {
    private final int channelOffsets;
    private final Set<Cell> cells = new LinkedHashSet<>();

    public SlotPlan(int channelOffsets) {
        if (channelOffsets < 1 || channelOffsets >= Integer.SIZE) {
            throw new IllegalArgumentException(channelOffsets + " channel offsets");
        }
        this.channelOffsets = channelOffsets;
    }

    /** Takes the first free cell from {@code fromSlot} on, going round the period once. */
    public Optional<Cell> reserve(int period, int fromSlot, int sender, int receiver) {
        int[] taken = takenOffsets(period, sender, receiver);
        for (int step = 0; step < period; step++) {
            int slot = (fromSlot + step) % period;
            int offset = Integer.numberOfTrailingZeros(~taken[slot]);
            if (offset < channelOffsets) {
                Cell cell = new Cell(period, slot, offset, sender, receiver);
                cells.add(cell);
                return Optional.of(cell);
            }
        }
        return Optional.empty();
    }

    /** The free slot that is earliest in a shorter cycle. Cells that are put there leave that cycle the most slots. */
    public OptionalInt packedSlot(int period, int shorterPeriod, int sender, int receiver) {
        int[] taken = takenOffsets(period, sender, receiver);
        return IntStream.range(0, shorterPeriod)
                .flatMap(first -> IntStream.iterate(first, slot -> slot < period, slot -> slot + shorterPeriod))
                .filter(slot -> Integer.numberOfTrailingZeros(~taken[slot]) < channelOffsets)
                .findFirst();
    }

    /** Takes {@code tries} cells for each hop of a path, earlier hops first. Takes all of them or none. */
    public Optional<List<Cell>> reservePath(int period, int fromSlot, List<Integer> path, int tries) {
        List<Cell> taken = new ArrayList<>();
        for (int n = 0; n < (path.size() - 1) * tries; n++) {
            int from = taken.isEmpty() ? fromSlot : taken.getLast().slot() + 1;
            Optional<Cell> cell = reserve(period, from, path.get(n / tries), path.get(n / tries + 1));
            if (cell.isEmpty()) {
                taken.forEach(this::release);
                return Optional.empty();
            }
            taken.add(cell.get());
        }
        return Optional.of(taken);
    }

    /** Enters a cell that was chosen elsewhere, such as one read back from a store. */
    public void occupy(Cell cell) {
        cells.add(cell);
    }

    public void release(Cell cell) {
        cells.remove(cell);
    }

    public Set<Cell> cells() {
        return Collections.unmodifiableSet(cells);
    }

    /** For each slot of the period, a bit for each channel offset that these two nodes cannot use. */
    private int[] takenOffsets(int period, int sender, int receiver) {
        int[] taken = new int[period];
        for (Cell cell : cells) {
            int offsets = cell.involves(sender) || cell.involves(receiver) ? -1 : 1 << cell.channelOffset();
            // Two cycles meet, sooner or later, wherever their slots agree modulo the periods' common divisor.
            int stride = greatestCommonDivisor(period, cell.period());
            for (int slot = cell.slot() % stride; slot < period; slot += stride) {
                taken[slot] |= offsets;
            }
        }
        return taken;
    }

    private static int greatestCommonDivisor(int a, int b) {
        return b == 0 ? a : greatestCommonDivisor(b, a % b);
    }
}
