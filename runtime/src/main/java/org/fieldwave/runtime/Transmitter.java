package org.fieldwave.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.fieldwave.captures.RecordingWriter;
import org.fieldwave.captures.iq.Overrides;
import org.fieldwave.dsp.SampleFormat;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.runtime.transmit.RecordingTarget;
import org.fieldwave.runtime.transmit.Transmission;
import org.fieldwave.runtime.wpan.FrameList;
import org.fieldwave.runtime.wpan.ListedFrame;
import org.fieldwave.runtime.wpan.SendSettings;
import org.fieldwave.runtime.wpan.WpanTransmission;

/**
 * Writes 802.15.4 frames to a recording, as {@code fieldwave encode} does.
 *
 * {@snippet :
 * new Transmitter().add(psdu, 15, Duration.ofMillis(2)).write(Path.of("one.sigmf-meta"));
 * }
 *
 * <p>Each setter returns this transmitter. The rate and centre that are not set are chosen to fit the frames.
 */
public final class Transmitter {
    private final List<ListedFrame> frames = new ArrayList<>();
    private Optional<SampleFormat> format = Optional.empty();
    private OptionalDouble rateHz = OptionalDouble.empty();
    private OptionalDouble centerHz = OptionalDouble.empty();
    private OptionalDouble ebN0Db = OptionalDouble.empty();
    private long seed;

    /** A transmitter with no frames yet. */
    public Transmitter() {}

    public Transmitter format(SampleFormat value) {
        format = Optional.of(value);
        return this;
    }

    public Transmitter rateHz(double value) {
        rateHz = OptionalDouble.of(value);
        return this;
    }

    public Transmitter centerHz(double value) {
        centerHz = OptionalDouble.of(value);
        return this;
    }

    /** Adds white noise at this Eb/N0. The same seed gives the same noise. */
    public Transmitter noise(double ebN0InDb, long noiseSeed) {
        ebN0Db = OptionalDouble.of(ebN0InDb);
        seed = noiseSeed;
        return this;
    }

    /** Adds a frame, which ends in its FCS, at a time from the recording's start. It waits if its channel is busy. */
    public Transmitter add(byte[] psdu, int channel, Duration time) {
        String place = "frame " + (frames.size() + 1);
        frames.add(new ListedFrame(place, psdu, OptionalInt.of(channel), OptionalLong.of(time.toNanos()), ""));
        return this;
    }

    /** Writes SigMF, WAV or raw samples, as the name says, and returns their format, rate and centre. */
    public StreamInfo write(Path file) throws IOException {
        RecordingTarget target = new RecordingTarget(file);
        Overrides chosen = target.complete(new Overrides(format, rateHz, centerHz));
        SendSettings settings = new SendSettings(
                List.of(), SendSettings.DEFAULT_GAP, Optional.of(SendSettings.KEEP_GAPS), ebN0Db, seed);
        try (Transmission transmission = WpanTransmission.of(FrameList.inOrderOfTime(frames), chosen, settings);
                RecordingWriter writer = target.create(transmission)) {
            transmission.writeTo(writer, () -> false);
            return transmission.info();
        }
    }
}
