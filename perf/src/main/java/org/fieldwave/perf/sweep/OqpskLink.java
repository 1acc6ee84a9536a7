package org.fieldwave.perf.sweep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;
import org.fieldwave.oqpsk.IdealReceiver;
import org.fieldwave.oqpsk.OqpskPhy;
import org.fieldwave.oqpsk.OqpskReceiver;
import org.fieldwave.perf.signal.OqpskTraffic;
import org.fieldwave.perf.signal.OqpskTraffic.Sent;

/** Random frames of one length through white noise, into a receiver that is told nothing of them. */
public record OqpskLink(int octets, double rateHz, OqpskTraffic.Senders senders) implements Link {
    private static final int MIN_OCTETS = 3;
    private static final int BATCH_SAMPLES = 1 << 19;

    public OqpskLink {
        OqpskPhy.requireRate(rateHz);
        if (octets < MIN_OCTETS || octets > OqpskPhy.MAX_PSDU_OCTETS) {
            throw new InputException("a frame has 3 to 127 octets with its FCS; change --octets");
        }
    }

    @Override
    public String ratioName() {
        return "Eb/N0";
    }

    @Override
    public String unitName() {
        return "frames";
    }

    @Override
    public int batchSize() {
        return Math.max(1, (int) (BATCH_SAMPLES / rateHz / traffic(0).secondsFor(1)));
    }

    @Override
    public Tally send(double ebN0Db, int count, long seed) throws IOException {
        OqpskTraffic traffic = traffic(ebN0Db);
        OqpskTraffic.Recording recording = traffic.record(traffic.secondsFor(count), count, seed);
        List<Sent> missing = new ArrayList<>(recording.sent());
        List<Sent> wrong = new ArrayList<>();
        RingLayout layout = RingLayout.of(1, OqpskReceiver.blockSamples(traffic.info()));
        OqpskReceiver receiver = new OqpskReceiver(traffic.info(), OqpskReceiver.Options.DEFAULT, layout, frame -> {
            if (!missing.remove(Sent.of(frame))) {
                wrong.add(Sent.of(frame));
            }
        });
        new Pipeline(recording.samples(), receiver).run();
        return new Tally(recording.sent().size(), missing.size(), wrong.size());
    }

    @Override
    public OptionalDouble idealErrorRate(double ebN0Db) {
        return senders.rmsDelaySeconds() > 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(IdealReceiver.frameErrorRate(octets, ebN0Db));
    }

    /** Centred on channel 11, so that a wide band holds as few other channels as it can. */
    private OqpskTraffic traffic(double ebN0Db) {
        StreamInfo info =
                new StreamInfo(SampleFormat.CI16, rateHz, OptionalDouble.of(OqpskPhy.centerHz(OqpskPhy.FIRST_CHANNEL)));
        return new OqpskTraffic(info, octets, octets, 0.7, ebN0Db, 0, senders);
    }
}
