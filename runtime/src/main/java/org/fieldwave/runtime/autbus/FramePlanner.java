package org.fieldwave.runtime.autbus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.jspecify.annotations.Nullable;

/**
 * Lays a list of code blocks out in frames. Blocks that say where they were heard go there again. Others, and those
 * for which another mode is chosen, fill the test layout in order of time.
 */
final class FramePlanner {
    /** Its blocks are the longest, so any line fits. */
    static final WorkingMode DEFAULT_MODE = WorkingMode.B3;

    private final BlockList list;
    private final List<SideBand> bands;
    private final WorkingMode mode;
    private final boolean keepsPlaces;
    private final List<ListedBlock.Place> testLayout = new ArrayList<>();
    private final FrameDraft draft = new FrameDraft();
    private @Nullable ListedBlock ahead;

    private long blocks;
    private long outOfBand;

    FramePlanner(String name, BlockList list, Optional<WorkingMode> chosen, List<SideBand> bands) throws IOException {
        this.list = list;
        this.bands = bands;
        ahead = list.next();
        if (ahead == null) {
            throw new InputException(name + " holds no good code block; give one a line, in hex");
        }
        Optional<WorkingMode> listed = ahead.place().map(ListedBlock.Place::mode);
        mode = chosen.or(() -> listed).orElse(DEFAULT_MODE);
        keepsPlaces = listed.equals(Optional.of(mode));
        for (ResourceBlock resource : Schedule.testLayout(mode).blocksOf(0)) {
            for (int n = 0; n < resource.codeBlocks() && bands.contains(resource.band()); n++) {
                int symbol = resource.firstDataSymbol() + n / mode.blocksPerSymbol();
                testLayout.add(new ListedBlock.Place(0, symbol, resource.band(), OptionalInt.empty(), mode));
            }
        }
        testLayout.sort(Comparator.comparingInt(ListedBlock.Place::symbol));
    }

    TransmitMode transmitMode() {
        return mode.transmitMode();
    }

    boolean hasNext() {
        return ahead != null;
    }

    /** Fills the next frame that has blocks, and tells how many frames later the one after it comes. */
    long next(OutgoingFrame frame) throws IOException {
        long distance = keepsPlaces ? draftListedFrame() : draftTestLayout();
        draft.moveTo(frame.clear().addSync());
        return distance;
    }

    long blocks() {
        return blocks;
    }

    /** What has been laid out so far. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        notes.add(
                blocks + " code blocks" + (keepsPlaces ? ", each in its place" : " in the test layout of mode " + mode)
                        + (bands.size() == 1 ? ", on the lower side band alone" : ""));
        if (outOfBand > 0) {
            notes.add(outOfBand + " blocks of the upper side band are left out; it needs a higher --rate");
        }
        if (list.skipped() > 0) {
            notes.add(list.skipped() + " blocks that had failed their CRC are left out");
        }
        return notes;
    }

    private long draftTestLayout() throws IOException {
        for (int index = 0; index < testLayout.size() && ahead != null; index++, blocks++) {
            draft.put(ahead, testLayout.get(index));
            ahead = list.next();
        }
        return 1;
    }

    private long draftListedFrame() throws IOException {
        long listedFrame = placeOf(Objects.requireNonNull(ahead)).frame();
        for (; ahead != null && placeOf(ahead).frame() == listedFrame; ahead = list.next()) {
            if (bands.contains(placeOf(ahead).band())) {
                draft.put(ahead, placeOf(ahead));
                blocks++;
            } else {
                outOfBand++;
            }
        }
        // Where the numbers start again, lists were joined.
        return ahead == null ? 1 : Math.max(1, placeOf(ahead).frame() - listedFrame);
    }

    private ListedBlock.Place placeOf(ListedBlock block) {
        ListedBlock.Place place = block.place()
                .orElseThrow(
                        () -> block.refusal("this block has no place, but earlier ones have; give all one or none"));
        if (place.mode().transmitMode() != mode.transmitMode()) {
            throw block.refusal("modes " + mode + " and " + place.mode() + " cannot share a bus; encode them apart");
        }
        return place;
    }
}
