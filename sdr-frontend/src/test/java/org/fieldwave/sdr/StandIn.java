package org.fieldwave.sdr;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.io.IOException;
import java.util.UUID;
import org.fieldwave.dsp.SampleBlock;

/** Stand-in radios on a medium of their own, without noise or path loss, which wait for their reader. */
final class StandIn {
    static final double RATE_HZ = 1e6;
    static final Tuning TUNING = Tuning.of(RATE_HZ, 2425e6).withGain(new Gain.Overall(10));

    private final String medium = UUID.randomUUID().toString();
    private int radios;

    String arguments(String more) {
        return "driver=standin,noise=-200,path_loss=0,wait=1,medium=" + medium + ",serial=" + ++radios + "," + more;
    }

    Radio open(String more) {
        return Radio.open(arguments(more));
    }

    static SampleBlock block(RadioSource source, int capacity) {
        return new SampleBlock(0, source.info().format(), 0, capacity);
    }

    /** Reads until some samples come. */
    static SampleBlock next(RadioSource source, SampleBlock block) throws IOException {
        do {
            block.reset();
        } while (source.read(block) && block.count() == 0);
        return block;
    }

    /** I and Q together. */
    static int word(SampleBlock block, int n) {
        return block.space().getAtIndex(JAVA_INT, n);
    }

    static double i(SampleBlock block, int n) {
        return block.space().getAtIndex(JAVA_SHORT, 2L * n) / 32768.0;
    }

    static double q(SampleBlock block, int n) {
        return block.space().getAtIndex(JAVA_SHORT, 2L * n + 1) / 32768.0;
    }
}
