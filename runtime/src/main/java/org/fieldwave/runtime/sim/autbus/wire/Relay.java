package org.fieldwave.runtime.sim.autbus.wire;

import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.CodeBlockHandler;
import org.fieldwave.dsp.autbus.TransmitMode;

/** Passes what a modem receives on to its node: on the node's clock, and with the scenario's chance of loss. */
final class Relay implements CodeBlockHandler {
    private final Supplier<CodeBlockHandler> node;
    private final double originNs;
    private final double loss;
    private final RandomGenerator random;

    /** The origin is the node's time at the modem's sample 0. */
    Relay(Supplier<CodeBlockHandler> node, double originNs, double loss, RandomGenerator random) {
        this.node = node;
        this.originNs = originNs;
        this.loss = loss;
        this.random = random;
    }

    @Override
    public void onFrameStart(long frame, TransmitMode mode, double startNs, double clockPpm) {
        node.get().onFrameStart(frame, mode, originNs + startNs, clockPpm);
    }

    @Override
    public void onBlock(CodeBlock block) {
        if (loss > 0 && random.nextDouble() < loss) {
            block.content(block.mode(), block.octets(), 0, false, 0);
        }
        node.get().onBlock(block.measured(block.sample(), originNs + block.arrivalNs(), block.snrDb()));
    }

    @Override
    public void onFrameEnd(long frame) {
        node.get().onFrameEnd(frame);
    }
}
