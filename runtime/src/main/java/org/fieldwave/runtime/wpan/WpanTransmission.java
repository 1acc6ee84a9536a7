package org.fieldwave.runtime.wpan;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.oqpsk.OqpskBurst;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.runtime.transmit.Transmission;

/** A list of 802.15.4 frames as O-QPSK. Every frame has the same level, low enough that their sum never clips. */
public final class WpanTransmission implements Transmission {
    /** Leaves room for the overshoot of a radio's interpolation filters. */
    private static final double PEAK = 0.8;

    /** One noise value in 150,000 lies further out. */
    private static final double NOISE_PEAK_DEVIATIONS = 4.5;

    private final FrameList frames;
    private final SendPlan plan;
    private final FrameList.Cursor cursor;
    private final Timetable timetable;
    private final double amplitude;
    private final double noisePower;
    private final Noise noise;

    /** Those on the air, then the next to start. */
    private final List<OqpskBurst> bursts = new ArrayList<>();

    private long nextSample;

    private WpanTransmission(FrameList frames, Overrides chosen, SendSettings settings) throws IOException {
        this.frames = frames;
        plan = new SendPlan(frames, chosen, settings);
        // Real samples keep half of a burst's power.
        double burstPower = plan.info().format().complex() ? 1 : 0.5;
        double relativeNoise = settings.ebN0Db().isPresent()
                ? OqpskPhy.noisePower(
                        burstPower, settings.ebN0Db().getAsDouble(), plan.info().rateHz())
                : 0;
        amplitude = PEAK / (plan.mostAtOnce() + NOISE_PEAK_DEVIATIONS * Math.sqrt(relativeNoise / 2));
        noisePower = relativeNoise * amplitude * amplitude;
        noise = new Noise(settings.seed());
        timetable = plan.newTimetable();
        cursor = frames.open();
    }

    /** Checks and plans the whole list, which it then owns. What is not chosen is set so that the frames fit. */
    public static WpanTransmission of(FrameList frames, Overrides chosen, SendSettings settings) throws IOException {
        try {
            return new WpanTransmission(frames, chosen, settings);
        } catch (IOException | RuntimeException e) {
            frames.close();
            throw e;
        }
    }

    @Override
    public StreamInfo info() {
        return plan.info();
    }

    @Override
    public long sampleCount() {
        return plan.sampleCount();
    }

    @Override
    public List<String> notes() {
        return plan.notes();
    }

    @Override
    public Map<String, Long> counts() {
        return Map.of("frames", plan.frameCount() - plan.badFrames(), "frames_bad", plan.badFrames());
    }

    @Override
    public int render(float[] i, float[] q) throws IOException {
        int count = (int) Math.min(i.length, sampleCount() - nextSample);
        double rateHz = info().rateHz();
        double endSeconds = (nextSample + count) / rateHz;
        admitBurstsUntil(endSeconds);
        Arrays.fill(i, 0, count, 0);
        Arrays.fill(q, 0, count, 0);
        for (OqpskBurst burst : bursts) {
            burst.addTo(i, q, nextSample, count, rateHz);
        }
        bursts.removeIf(burst -> burst.endSeconds() <= endSeconds);
        if (noisePower > 0) {
            noise.addTo(i, q, count, noisePower);
        }
        nextSample += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        try (frames) {
            cursor.close();
        }
    }

    private void admitBurstsUntil(double seconds) throws IOException {
        while (bursts.isEmpty() || bursts.getLast().startSeconds() < seconds) {
            ListedFrame frame = cursor.next();
            if (frame == null) {
                return;
            }
            Timetable.Slot slot = timetable.place(frame);
            bursts.add(OqpskBurst.of(frame.psdu(), slot.startNs() / 1e9)
                    .withOffsetHz(plan.offsetHz(slot.channel()))
                    .withAmplitude(amplitude));
        }
    }
}
