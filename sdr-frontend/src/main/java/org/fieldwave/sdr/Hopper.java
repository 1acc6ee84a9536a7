package org.fieldwave.sdr;

import java.util.Arrays;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;

/**
 * Moves a radio from channel to channel, in order of time, from one thread. A channel inside the band costs nothing:
 * the caller mixes by an offset. One outside it takes a timed retune of both directions. Allocates nothing.
 */
public final class Hopper {
    /** A full command queue blocks the caller, and can lock an X3x0 up. */
    static final int MOST_QUEUED_RETUNES = 4;

    private final Link link;
    private final SampleClock clock;
    private final Port[] ports;
    private final double channelWidthHz;
    private final double reachHz;
    private final boolean timedTuning;
    private final long[] retuneSamples = new long[MOST_QUEUED_RETUNES];
    private long retunes;
    private double centerHz;

    Hopper(Link link, SampleClock clock, double channelWidthHz) {
        this.link = link;
        this.clock = clock;
        this.channelWidthHz = channelWidthHz;
        ports = link.ports().toArray(Port[]::new);
        centerHz = ports[0].info().centerHz().orElseThrow();
        reachHz = Math.max(0, (ports[0].info().rateHz() - channelWidthHz) / 2);
        timedTuning = link.abilities().timedTuning();
        Arrays.fill(retuneSamples, -1);
    }

    /** Refuses a radio that can neither hold these channel centres in its band nor retune among them on time. */
    public void requireReach(double lowestHz, double highestHz) {
        Abilities radio = link.abilities();
        if (!timedTuning && !(holds(lowestHz) && holds(highestHz))) {
            throw new InputException(radio.name() + " cannot retune at a set time, so all channels must lie in its band"
                    + "; use fewer channels, or --center " + Quantities.format((lowestHz + highestHz) / 2, "Hz")
                    + " and a --rate of at least " + Quantities.format(highestHz - lowestHz + channelWidthHz, "sps"));
        }
        Limits.check(radio, radio.receive().frequencyHz(), lowestHz, "Hz", "the channels");
        Limits.check(radio, radio.receive().frequencyHz(), highestHz, "Hz", "the channels");
    }

    /** Where the channel lies in the band from {@code atSample} on, in Hz; NaN if the radio cannot be there by then. */
    public double tune(double channelHz, long atSample) {
        if (holds(channelHz)) {
            return channelHz - centerHz;
        }
        int oldest = (int) (retunes % MOST_QUEUED_RETUNES);
        boolean queueIsFull = retuneSamples[oldest] >= 0 && retuneSamples[oldest] > clock.nowSample(link);
        if (!timedTuning || queueIsFull || !retune(channelHz, clock.deviceNs(atSample))) {
            return Double.NaN;
        }
        retuneSamples[oldest] = atSample;
        retunes++;
        centerHz = channelHz;
        return 0;
    }

    private boolean holds(double channelHz) {
        return Math.abs(channelHz - centerHz) <= reachHz;
    }

    private boolean retune(double channelHz, long timeNs) {
        if (timeNs == SampleClock.UNKNOWN || !link.enter()) {
            return false;
        }
        try {
            // Should one direction fail, the two differ, and the next channel must be tuned whichever it is.
            centerHz = Double.NaN;
            for (Port port : ports) {
                if (!link.device().retuneAt(port.direction(), channelHz, timeNs)) {
                    return false;
                }
                port.retuned(channelHz);
            }
            return true;
        } finally {
            link.leave();
        }
    }
}
