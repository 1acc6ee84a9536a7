package org.fieldwave.cli.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import org.fieldwave.dsp.SampleBlock;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Chain;
import org.fieldwave.dsp.ring.Constellation;
import org.fieldwave.runtime.receive.StreamObserver;
import org.jspecify.annotations.Nullable;

/** What the view shows of the samples and the modem: the first stream's waterfall, the constellation, stage times. */
final class StreamWatch implements StreamObserver {
    private final boolean scrolls;
    private final Constellation constellation = new Constellation();
    private final Map<String, LongAdder> busyNs = new ConcurrentHashMap<>();
    private final Queue<String> stepsInOrder = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Waterfall waterfall;
    private volatile int streams;
    private volatile double rateHz = Double.NaN;

    StreamWatch(boolean scrolls) {
        this.scrolls = scrolls;
    }

    @Override
    public synchronized void onStream(StreamInfo info, Chain chain) {
        chain.showPointsIn(constellation);
        rateHz = info.rateHz();
        if (streams++ == 0) {
            waterfall = new Waterfall(info, scrolls);
        }
    }

    @Override
    public void onSamples(SampleBlock block) {
        Waterfall picture = waterfall;
        if (picture != null && streams == 1) {
            picture.observe(block);
        }
    }

    @Override
    public void onStep(String step, long firstSample, long stepNs) {
        LongAdder sum = busyNs.get(step);
        (sum != null ? sum : busyNs.computeIfAbsent(step, this::addStep)).add(stepNs);
    }

    private LongAdder addStep(String step) {
        stepsInOrder.add(step);
        return new LongAdder();
    }

    /** Of the stream in hand; NaN if there is none. */
    double rateHz() {
        return rateHz;
    }

    void describe(ObjectNode overview) {
        Waterfall picture = waterfall;
        if (picture != null) {
            picture.describe(overview.putObject("waterfall"));
        }
        float[] points = constellation.points();
        if (points.length > 0) {
            ArrayNode thousandths = overview.putObject("constellation")
                    .put("evm_db", constellation.evmDb())
                    .putArray("points");
            for (float coordinate : points) {
                thousandths.add(Math.round(1000 * coordinate));
            }
        }
        ArrayNode stages = overview.putArray("stages");
        for (String step : stepsInOrder) {
            stages.addObject()
                    .put("name", step)
                    .put("busy_s", busyNs.getOrDefault(step, new LongAdder()).sum() / 1e9);
        }
    }
}
