package org.fieldwave.runtime.autbus;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.ofdm.link.Traffic;
import org.fieldwave.runtime.transmit.Transmission;

/** A few made-up frames in both carrier modes, noisy enough that some blocks need every step of the receiver. */
public final class AutbusRehearsal implements AutbusTransmission.Frames {
    private static final int FRAMES = 4;
    private static final double SNR_DB = 21.5;
    private static final List<ResourceBlock> LAYOUT = List.of(
            ResourceBlock.downlink(WorkingMode.B4, 2),
            new ResourceBlock(SideBand.LOWER, 4, 40, WorkingMode.B7),
            new ResourceBlock(SideBand.LOWER, 46, 18, WorkingMode.A5),
            new ResourceBlock(SideBand.UPPER, 0, 64, WorkingMode.B7));

    private final Traffic traffic = new Traffic(1);
    private long number;

    private AutbusRehearsal() {}

    public static MemorySource of(StreamInfo info) {
        try (Transmission signal = AutbusTransmission.of(info, new AutbusRehearsal(), OptionalDouble.of(SNR_DB), 1)) {
            float[] i = new float[Math.toIntExact(signal.sampleCount())];
            float[] q = new float[i.length];
            signal.render(i, q);
            return MemorySource.of(info, i, q);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public TransmitMode transmitMode() {
        return TransmitMode.TM1;
    }

    @Override
    public long count() {
        return FRAMES;
    }

    @Override
    public List<String> notes() {
        return List.of();
    }

    @Override
    public void fill(OutgoingFrame frame) {
        frame.addSync();
        LAYOUT.forEach(resource -> traffic.fill(frame, number, resource));
        number++;
    }

    @Override
    public void close() {}
}
