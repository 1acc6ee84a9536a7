package org.fieldwave.oqpsk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.dsp.Crc16;
import org.fieldwave.dsp.Frame;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.dsp.model.MemorySource;
import org.fieldwave.dsp.model.Multipath;
import org.fieldwave.dsp.model.Noise;
import org.fieldwave.dsp.ring.Pipeline;
import org.fieldwave.dsp.ring.RingLayout;

/** A made-up recording, and the frames that were put into it. */
final class Air {
    final StreamInfo info;
    final float[] i;
    final float[] q;
    final SplittableRandom random;
    final List<String> sent = new ArrayList<>();

    record Heard(String psdu, int channel, long sample, boolean checkOk, float snrDb, float powerDbfs, float cfoHz) {
        static Heard of(Frame frame) {
            return new Heard(
                    HexFormat.of().formatHex(frame.toByteArray()),
                    frame.channel(),
                    frame.startSample(),
                    frame.checkOk(),
                    frame.snrDb(),
                    frame.powerDbfs(),
                    frame.cfoHz());
        }

        /** Without the measurements, whose last digits depend on the order of a vector sum. */
        String identity() {
            return sample + " " + channel + " " + psdu;
        }
    }

    Air(StreamInfo info, double seconds, long seed) {
        this.info = info;
        i = new float[(int) (seconds * info.rateHz())];
        q = new float[i.length];
        random = new SplittableRandom(seed);
    }

    static Air oneChannel(double seconds, long seed) {
        return new Air(new StreamInfo(SampleFormat.CF32, 4e6, OptionalDouble.empty()), seconds, seed);
    }

    static Air band(SampleFormat format, double rateHz, double centerHz, double seconds, long seed) {
        return new Air(new StreamInfo(format, rateHz, OptionalDouble.of(centerHz)), seconds, seed);
    }

    static byte[] withFcs(byte[] psdu) {
        int fcs = Crc16.of(new UnsafeBuffer(psdu), 0, psdu.length - 2);
        psdu[psdu.length - 2] = (byte) fcs;
        psdu[psdu.length - 1] = (byte) (fcs >> 8);
        return psdu;
    }

    /** A random frame at a random phase, noted as sent but not yet added. */
    OqpskBurst burst(int octets, double startSeconds) {
        byte[] psdu = new byte[octets];
        random.nextBytes(psdu);
        return burst(withFcs(psdu), startSeconds);
    }

    OqpskBurst burst(byte[] psdu, double startSeconds) {
        sent.add(HexFormat.of().formatHex(psdu));
        return OqpskBurst.of(psdu, startSeconds).withPhaseRad(random.nextDouble(Math.TAU));
    }

    /** As a sender within the standard's tolerances may send it. */
    OqpskBurst skewed(OqpskBurst burst) {
        return burst.withOffsetHz(random.nextDouble(-196e3, 196e3)).withClockPpm(random.nextDouble(-80, 80));
    }

    double offsetHz(int channel) {
        return OqpskPhy.centerHz(channel) - info.centerHz().orElseThrow();
    }

    Air add(OqpskBurst burst) {
        burst.addTo(i, q, 0, i.length, info.rateHz());
        return this;
    }

    /** Fills the recording with skewed frames, 192 µs apart and a little more. */
    Air train(int octets, double amplitude, double rmsDelaySeconds) {
        double period = OqpskPhy.durationNs(octets) * 1e-9 + 193e-6;
        for (double start = 300e-6; start + period < i.length / info.rateHz(); start += period) {
            OqpskBurst burst =
                    skewed(burst(octets, start + random.nextDouble(1e-6))).withAmplitude(amplitude);
            Multipath.draw(rmsDelaySeconds, random).echoes().forEach(echo -> add(burst.via(echo)));
        }
        return this;
    }

    Air noise(double amplitude, double ebN0Db) {
        double power = OqpskPhy.noisePower(amplitude * amplitude, ebN0Db, info.rateHz());
        new Noise(random.nextLong()).addTo(i, q, i.length, power);
        return this;
    }

    Air tone(double hz, double amplitude) {
        for (int n = 0; n < i.length; n++) {
            i[n] += (float) (amplitude * Math.cos(1 + Math.TAU * hz * n / info.rateHz()));
            q[n] += (float) (amplitude * Math.sin(1 + Math.TAU * hz * n / info.rateHz()));
        }
        return this;
    }

    MemorySource source() {
        return MemorySource.of(info, i, q);
    }

    List<Heard> hear() {
        return hear(source(), OqpskReceiver.Options.DEFAULT);
    }

    List<String> heardPsdus() {
        return hear().stream().map(Heard::psdu).toList();
    }

    /** The share of the sent frames that did not arrive. */
    double loss() {
        List<String> heard = heardPsdus();
        return sent.stream().filter(psdu -> !heard.contains(psdu)).count() / (double) sent.size();
    }

    static List<Heard> hear(SampleSource source, OqpskReceiver.Options options) {
        return hear(source, options, RingLayout.of(1, OqpskReceiver.blockSamples(source.info())));
    }

    static List<Heard> hear(SampleSource source, OqpskReceiver.Options options, RingLayout layout) {
        List<Heard> heard = new ArrayList<>();
        run(source, new OqpskReceiver(source.info(), options, layout, frame -> heard.add(Heard.of(frame))));
        return heard;
    }

    static OqpskReceiver run(SampleSource source, OqpskReceiver receiver) {
        try {
            new Pipeline(source, receiver).run();
            return receiver;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
