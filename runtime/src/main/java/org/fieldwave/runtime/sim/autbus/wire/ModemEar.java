package org.fieldwave.runtime.sim.autbus.wire;

import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.ring.PushedChain;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.ofdm.AutbusReceiver;

/** The real receiver on a probe, for the sample medium. */
final class ModemEar {
    private final Probe probe;
    private final Waveforms waveforms;
    private final float[] samples;

    private final AutbusReceiver receiver;
    private final PushedChain chain;

    ModemEar(Probe probe, Waveforms waveforms, int blockSamples, CodeBlockHandler handler) {
        this.probe = probe;
        this.waveforms = waveforms;
        samples = new float[blockSamples];
        receiver = new AutbusReceiver(
                Waveforms.STREAM, AutbusReceiver.Options.DEFAULT, RingLayout.of(1, blockSamples), handler);
        chain = new PushedChain(Waveforms.STREAM.format(), receiver);
    }

    Probe probe() {
        return probe;
    }

    void expect(Schedule schedule) {
        receiver.schedule(schedule);
    }

    void catchUp(long trueNs) {
        while (probe.readyAt((double) trueNs) >= samples.length) {
            long first = probe.nextSample();
            waveforms.take(probe, samples, samples.length);
            chain.push(first, samples, samples, samples.length);
        }
    }
}
