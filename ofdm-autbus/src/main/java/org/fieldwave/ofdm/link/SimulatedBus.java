package org.fieldwave.ofdm.link;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.autbus.OutgoingFrame;
import org.fieldwave.dsp.autbus.ResourceBlock;
import org.fieldwave.dsp.autbus.Schedule;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.autbus.WorkingMode;
import org.fieldwave.dsp.kernel.Interpolator;
import org.fieldwave.dsp.kernel.Resampler;
import org.fieldwave.dsp.kernel.SampleEncoder;
import org.fieldwave.dsp.model.Cable;
import org.fieldwave.dsp.model.CableFilter;
import org.fieldwave.dsp.model.Interference;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.ofdm.AutbusTransmitter;

/** Real samples at 98.304 Msps of senders that repeat their resource blocks, each through a cable of its own. */
public final class SimulatedBus implements SampleSource {
    /** Enough silent symbols to let the cables and the filters empty. */
    private static final int TRAILING_SYMBOLS = 4;

    /** The first of a bus's senders manages it, and so sends the sync signal. */
    public record Sender(List<ResourceBlock> resources, Optional<Cable> cable) {}

    private final class Node {
        final Sender sender;
        final AutbusTransmitter transmitter;
        final OutgoingFrame frame;
        final Optional<CableFilter> cable;

        Node(Sender sender, TransmitMode mode) {
            this.sender = sender;
            transmitter = new AutbusTransmitter(info, mode);
            frame = new OutgoingFrame(mode);
            cable = sender.cable().map(path -> new CableFilter(path, info.rateHz()));
        }
    }

    private final StreamInfo info;
    private final long frames;
    private final Conditions conditions;
    private final List<Node> nodes;
    private final Traffic traffic;
    private final Resampler clock;
    private final Noise noise;
    private final double noisePower;
    private final Interference interference;
    private final SampleEncoder encoder;
    private final float[] ofNode;
    private final float[] sum;
    private final float[] heard;
    private long symbols;
    private long samples;
    private int heardFrom;
    private int heardTo;

    /** The senders carry the {@link Traffic} of the conditions' seed. */
    public SimulatedBus(SampleFormat format, List<Sender> senders, long frames, Conditions conditions) {
        info = new StreamInfo(format, TransmitMode.SAMPLE_RATE_HZ, OptionalDouble.empty());
        TransmitMode mode = senders.getFirst().resources().getFirst().mode().transmitMode();
        this.frames = frames;
        this.conditions = conditions;
        nodes = senders.stream().map(sender -> new Node(sender, mode)).toList();
        traffic = new Traffic(conditions.seed());
        // The wide pass band keeps the simulated clock from doing harm of its own.
        clock = new Resampler(new Interpolator(0.42, 0.58), mode.symbolSamples());
        noise = new Noise(conditions.seed());
        noisePower = AutbusTransmitter.noisePower(info, conditions.snrDb());
        interference = new Interference(conditions.carrier(), conditions.impulses(), ~conditions.seed());
        encoder = new SampleEncoder(format);
        ofNode = new float[mode.symbolSamples()];
        sum = new float[ofNode.length];
        heard = new float[2 * ofNode.length];
    }

    /** One sender in the test layout. */
    public static SimulatedBus testLayout(
            SampleFormat format, WorkingMode mode, Optional<Cable> cable, long frames, Conditions conditions) {
        Sender sender = new Sender(Schedule.testLayout(mode).blocksOf(0), cable);
        return new SimulatedBus(format, List.of(sender), frames, conditions);
    }

    /** How many code blocks the whole stream holds. */
    public long blocksSent() {
        return frames
                * nodes.stream()
                        .flatMap(node -> node.sender.resources().stream())
                        .mapToInt(ResourceBlock::codeBlocks)
                        .sum();
    }

    @Override
    public StreamInfo info() {
        return info;
    }

    @Override
    public boolean read(SampleBlock block) {
        int count = 0;
        while (count < block.capacity() && (heardFrom < heardTo || nextSymbol())) {
            int taken = Math.min(block.capacity() - count, heardTo - heardFrom);
            encoder.encode(heard, heard, heardFrom, taken, block.space(), count);
            heardFrom += taken;
            count += taken;
        }
        block.filled(samples, count);
        samples += count;
        return count > 0;
    }

    @Override
    public void close() {}

    private boolean nextSymbol() {
        if (symbols == frames * TransmitMode.SYMBOLS_PER_FRAME + TRAILING_SYMBOLS) {
            return false;
        }
        Arrays.fill(sum, 0);
        for (int index = 0; index < nodes.size(); index++) {
            send(nodes.get(index), index == 0);
        }
        symbols++;
        heardFrom = 0;
        heardTo = clock.process(sum, sum.length, 1 + conditions.clockPpm() / 1e6, heard, 0);
        noise.addTo(heard, heardTo, noisePower);
        interference.addTo(heard, heardTo);
        return true;
    }

    private void send(Node node, boolean manages) {
        int symbol = (int) (symbols % TransmitMode.SYMBOLS_PER_FRAME);
        if (symbol == 0) {
            plan(node, manages, symbols / TransmitMode.SYMBOLS_PER_FRAME);
        }
        node.transmitter.render(node.frame, symbol, ofNode, ofNode, 0);
        if (node.cable.isPresent()) {
            node.cable.get().apply(ofNode, ofNode.length);
        }
        for (int n = 0; n < sum.length; n++) {
            sum[n] += ofNode[n];
        }
    }

    private void plan(Node node, boolean manages, long number) {
        node.frame.clear();
        if (number < frames) {
            if (manages) {
                node.frame.addSync();
            }
            node.sender.resources().forEach(resource -> traffic.fill(node.frame, number, resource));
        }
    }
}
