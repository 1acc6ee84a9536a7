package org.fieldwave.ofdm;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.SideBand;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.dsp.ring.PushedChain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.link.Traffic;
import org.junit.jupiter.api.Test;

/** Vectors are objects until the compiler has done its work, so each test runs until a whole lap allocates nothing. */
class AllocationTest {
    private static final int MOST_LAPS = 30_000;
    private static final int FRAMES = 8;
    private static final List<ResourceBlock> LAYOUT = List.of(
            ResourceBlock.downlink(WorkingMode.B10, 2),
            new ResourceBlock(SideBand.LOWER, 4, 60, WorkingMode.A9),
            new ResourceBlock(SideBand.UPPER, 0, 64, WorkingMode.B11));

    /** So noisy that some blocks fail and are tried again. */
    @Test
    void theReceiverAllocatesNothing() {
        float[] samples = Signals.transmit(Signals.NATIVE, LAYOUT, true, FRAMES)[0];
        int lapSamples = FRAMES * TransmitMode.TM3.frameSamples();
        new Noise(1).addTo(samples, lapSamples, AutbusTransmitter.noisePower(Signals.NATIVE, 21.5));
        long[] goodAndBad = new long[2];
        CodeBlockHandler counter = block -> goodAndBad[block.crcOk() ? 0 : 1]++;
        PushedChain chain = new PushedChain(
                SampleFormat.RF32,
                new AutbusReceiver(Signals.NATIVE, AutbusReceiver.Options.DEFAULT, RingLayout.of(1, 65_536), counter));
        long[] nextSample = {0};
        assertThat(reachesACleanLap(() -> {
                    Arrays.fill(goodAndBad, 0);
                    chain.push(nextSample[0], samples, samples, lapSamples);
                    nextSample[0] += lapSamples;
                }))
                .isTrue();
        assertThat(goodAndBad[0]).isGreaterThan(900);
        assertThat(goodAndBad[1]).isPositive();
    }

    @Test
    void theTransmitterAllocatesNothing() {
        StreamInfo info = new StreamInfo(SampleFormat.CI16, 40e6, OptionalDouble.of(17e6));
        AutbusTransmitter transmitter = new AutbusTransmitter(info, TransmitMode.TM3);
        OutgoingFrame frame = new OutgoingFrame(TransmitMode.TM3);
        Traffic traffic = new Traffic(1);
        float[] i = new float[transmitter.maxSymbolSamples()];
        float[] q = new float[i.length];
        assertThat(reachesACleanLap(() -> {
                    frame.clear().addSync();
                    for (int index = 0; index < LAYOUT.size(); index++) {
                        traffic.fill(frame, 0, LAYOUT.get(index));
                    }
                    for (int symbol = 0; symbol < FRAMES * TransmitMode.SYMBOLS_PER_FRAME; symbol++) {
                        transmitter.render(frame, symbol % TransmitMode.SYMBOLS_PER_FRAME, i, q, 0);
                    }
                }))
                .isTrue();
    }

    private static boolean reachesACleanLap(Runnable lap) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (int n = 0; n < MOST_LAPS; n++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            lap.run();
            if (threads.getCurrentThreadAllocatedBytes() == before) {
                return true;
            }
        }
        return false;
    }
}
