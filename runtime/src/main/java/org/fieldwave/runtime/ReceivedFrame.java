package org.fieldwave.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.runtime.receive.Origin;
import org.fieldwave.runtime.wpan.WpanReception;

/** An 802.15.4 frame and what is known of it. Immutable, so it may be kept and shared between threads. */
public final class ReceivedFrame {
    private final String file;
    private final OptionalLong sample;
    private final Duration time;
    private final Optional<Instant> date;
    private final int channel;
    private final byte[] psdu;
    private final boolean fcsOk;
    private final float snrDb;
    private final float powerDbfs;
    private final float cfoHz;
    private final Dissection dissection;

    ReceivedFrame(Origin origin, WpanReception reception) {
        Frame frame = reception.frame();
        file = origin.name();
        sample = origin.hasSamples() ? OptionalLong.of(frame.startSample()) : OptionalLong.empty();
        time = Duration.ofNanos(origin.timeNs(reception));
        date = origin.date(reception);
        channel = frame.channel();
        psdu = frame.toByteArray();
        fcsOk = frame.checkOk();
        snrDb = frame.snrDb();
        powerDbfs = frame.powerDbfs();
        cfoHz = frame.cfoHz();
        dissection = reception.dissection();
    }

    public String file() {
        return file;
    }

    /** The first sample of the preamble; empty for a frame of a packet capture. */
    public OptionalLong sample() {
        return sample;
    }

    /** From the start of the file to the start of the preamble. */
    public Duration time() {
        return time;
    }

    /** When the preamble started, if the file has a date. */
    public Optional<Instant> date() {
        return date;
    }

    /** Empty if the file does not tell its frequency. */
    public OptionalInt channel() {
        return channel == Frame.UNKNOWN_CHANNEL ? OptionalInt.empty() : OptionalInt.of(channel);
    }

    /** A copy of the frame's octets, with the FCS. */
    public byte[] psdu() {
        return psdu.clone();
    }

    public boolean fcsOk() {
        return fcsOk;
    }

    /** Signal to noise in 2 MHz; NaN for a frame of a packet capture. */
    public double snrDb() {
        return snrDb;
    }

    /** Power relative to a full-scale tone; NaN for a frame of a packet capture. */
    public double powerDbfs() {
        return powerDbfs;
    }

    /** The carrier's offset from the channel's centre; NaN for a frame of a packet capture. */
    public double cfoHz() {
        return cfoHz;
    }

    /** As the JSON names it, such as {@code ieee802154}. */
    public String protocol() {
        return Fields.label(dissection.protocol());
    }

    /** One line for people. */
    public String summary() {
        return dissection.summary();
    }

    /** A field of the frame's layers as text, by its path in the JSON, such as {@code link.type}. */
    public Optional<String> field(String path) {
        return dissection.toFields().find(path).map(Object::toString);
    }

    @Override
    public String toString() {
        return time + " " + summary() + " " + HexFormat.of().formatHex(psdu);
    }
}
