package org.fieldwave.runtime.autbus;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.ofdm.signal.Coverage;
import org.fieldwave.runtime.transmit.FramesFile;

/** The frames that carry a file of code blocks. The whole file is checked before the first frame is made. */
public final class ListedFrames implements AutbusTransmission.Frames {
    private final FramesFile file;
    private final BlockList list;
    private final FramePlanner planner;
    private final List<String> notes;
    private final long blocks;
    private long count;
    private long framesToNextBlocks;

    private ListedFrames(FramesFile file, Optional<WorkingMode> mode, List<SideBand> bands, Consumer<String> warnings)
            throws IOException {
        this.file = file;
        try (BlockList trial = new BlockList(file, mode, warnings)) {
            FramePlanner trialPlanner = new FramePlanner(file.name(), trial, mode, bands);
            OutgoingFrame frame = new OutgoingFrame(trialPlanner.transmitMode());
            while (trialPlanner.hasNext()) {
                count += trialPlanner.next(frame);
            }
            notes = trialPlanner.notes();
            blocks = trialPlanner.blocks();
        }
        list = new BlockList(file, mode, _ -> {});
        planner = new FramePlanner(file.name(), list, mode, bands);
    }

    /** With a mode, blocks that are not already placed in it fill its test layout. */
    public static ListedFrames open(Path path, Optional<WorkingMode> mode, StreamInfo info, Consumer<String> warnings)
            throws IOException {
        List<SideBand> bands = Coverage.of(info).bands();
        FramesFile file = new FramesFile(path);
        try {
            return new ListedFrames(file, mode, bands, warnings);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    @Override
    public TransmitMode transmitMode() {
        return planner.transmitMode();
    }

    @Override
    public long count() {
        return count;
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    @Override
    public Map<String, Long> counts() {
        return Map.of("frames", count, "blocks", blocks);
    }

    @Override
    public void fill(OutgoingFrame frame) throws IOException {
        if (framesToNextBlocks == 0 && planner.hasNext()) {
            framesToNextBlocks = planner.next(frame);
        }
        frame.addSync();
        framesToNextBlocks--;
    }

    @Override
    public void close() throws IOException {
        try (file) {
            list.close();
        }
    }
}
