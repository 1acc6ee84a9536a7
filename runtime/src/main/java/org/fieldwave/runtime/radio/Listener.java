package org.fieldwave.runtime.radio;

import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.runtime.receive.Decoder;
import org.fieldwave.runtime.receive.ReceiveRun;
import org.fieldwave.runtime.receive.ReceiveSettings;
import org.fieldwave.sdr.RadioSource;

/** Runs any modem's receiver on a radio: first {@link #warmUp}, then {@link #listen}. */
public final class Listener {
    private final RadioSource source;
    private final Decoder spare;
    private final RingLayout layout;
    private final Chain spareChain;

    /**
     * Refuses a stream that the modem cannot use.
     *
     * @param spare a decoder like the one that will listen, and not that one: it remembers what it hears
     */
    public Listener(RadioSource source, Decoder spare, ReceiveSettings settings) {
        this.source = source;
        this.spare = spare;
        layout = layoutFor(source, spare, settings);
        // One thread leaves the other cores to the compiler.
        spareChain = spare.chain(source.info(), RingLayout.of(1, layout.blockSamples()), _ -> {});
    }

    /** Blocks that suit both the radio and the modem, in a ring deep enough to ride out a pause. */
    public static RingLayout layoutFor(RadioSource source, Decoder decoder, ReceiveSettings settings) {
        StreamInfo info = source.info();
        int blockSamples = settings.blockSamples()
                .orElse(source.blockSamplesNear(decoder.reading(info).blockSamples()));
        return RingLayout.live(settings.threads(), blockSamples, info.rateHz());
    }

    /** Returns the speed that all threads together can be expected to reach, as a multiple of real time. */
    public double warmUp(BooleanSupplier stopRequested) throws IOException {
        return layout.threads() * WarmUp.run(spareChain, spare.rehearsal(source.info()), stopRequested);
    }

    /** Decodes until the source ends or the run is stopped. If the radio fails, all that it gave is decoded first. */
    public void listen(ReceiveRun run, String name) throws IOException {
        try (SampleSource stream = new UntilFailure(source)) {
            run.listen(stream, name, layout);
        }
    }
}
