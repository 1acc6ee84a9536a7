package org.fieldwave.sdr;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.dsp.StreamInfo;
import org.fieldwave.soapy.Direction;
import org.fieldwave.soapy.Range;
import org.fieldwave.soapy.SoapyChannel;
import org.fieldwave.soapy.SoapyDevice;
import org.fieldwave.soapy.SoapyException;
import org.fieldwave.soapy.SoapyStream;
import org.jspecify.annotations.Nullable;

/** One direction of a radio, tuned and with its stream. It can set itself up again on a device that has come back. */
final class Port {
    private static final int USUAL_MTU_SAMPLES = 1024;
    private static final int LARGEST_MTU_SAMPLES = 1 << 22;

    /** A B200 reads 4 Msps back as 4000000.04. No crystal is that good, and the round figure has faster paths. */
    private static final double NEGLIGIBLE_RATE_ERROR = 1e-7;

    private final Abilities radio;
    private final Direction direction;
    private final Tuning tuning;
    private final Optional<String> antenna;
    private final Optional<Gain> gain;
    private final StreamInfo info;
    private volatile double centerHz;
    private @Nullable SoapyChannel channel;
    private @Nullable SoapyStream stream;
    private @Nullable HackRfQueue hackRfQueue;
    private int mtuSamples;
    private int queueBuffers;

    Port(Abilities radio, Direction direction, Tuning tuning, SoapyDevice device) throws IOException {
        this.radio = radio;
        this.direction = direction;
        this.tuning = tuning;
        Abilities.Side side = radio.side(direction);
        if (!side.exists()) {
            throw new InputException(radio.name() + " cannot " + (direction == Direction.RX ? "receive" : "transmit")
                    + "; choose another radio with --device");
        }
        Limits.check(radio, side.rateHz(), tuning.rateHz(), "sps", "--rate");
        Limits.check(radio, side.frequencyHz(), tuning.centerHz(), "Hz", "--center");
        antenna = tuning.antenna().map(name -> Limits.choose(radio, side.antennas(), name, "antenna", "--antenna"));
        gain = GainPlan.of(radio, direction, tuning.gain());
        centerHz = tuning.centerHz();
        info = open(device);
    }

    Direction direction() {
        return direction;
    }

    StreamInfo info() {
        return info;
    }

    SoapyStream stream() {
        return Objects.requireNonNull(stream);
    }

    /** Null unless this is the receive stream of SoapyHackRF. */
    @Nullable
    HackRfQueue hackRfQueue() {
        return hackRfQueue;
    }

    int mtuSamples() {
        return mtuSamples;
    }

    /** How many MTUs the driver queues; 0 if it does not say. */
    int queueBuffers() {
        return queueBuffers;
    }

    void retuned(double frequencyHz) {
        centerHz = frequencyHz;
    }

    void reopen(SoapyDevice device) throws IOException {
        StreamInfo now = open(device);
        if (now.rateHz() != info.rateHz() || !now.format().equals(info.format())) {
            throw new IOException("it came back with another sample rate or format");
        }
        activate();
    }

    void activate() throws IOException {
        try {
            stream().activate();
            if (HackRf.drives(radio)) {
                // SoapyHackRF 0.3.3 switches the RF amplifier only while it is streaming.
                setGain(Objects.requireNonNull(channel));
            }
        } catch (SoapyException e) {
            throw new IOException(radio.name() + " did not start (" + e.getMessage() + "); plug it in again", e);
        }
    }

    void close() {
        if (stream != null) {
            stream.close();
        }
        hackRfQueue = null;
        stream = null;
        channel = null;
    }

    private StreamInfo open(SoapyDevice device) throws IOException {
        SoapyChannel opened = device.channel(direction);
        channel = opened;
        set(Quantities.format(tuning.rateHz(), "sps"), "--rate", () -> opened.setRateHz(tuning.rateHz()));
        double rateHz = readBack(opened::rateHz, tuning.rateHz(), tuning.rateHz() * NEGLIGIBLE_RATE_ERROR);
        set(Quantities.format(centerHz, "Hz"), "--center", () -> opened.setFrequencyHz(centerHz));
        double actualCenterHz = readBack(opened::frequencyHz, centerHz, 1);
        if (antenna.isPresent()) {
            set("antenna " + antenna.get(), "--antenna", () -> opened.setAntenna(antenna.get()));
        }
        set("the gain", "--gain", () -> setGain(opened));
        matchFilter(opened, rateHz);
        WireFormat wire = openStream(opened, rateHz);
        long mtu = Abilities.answer(stream()::mtuSamples, 0L);
        mtuSamples = mtu > 0 ? (int) Math.min(mtu, LARGEST_MTU_SAMPLES) : USUAL_MTU_SAMPLES;
        queueBuffers = Math.clamp(Abilities.answer(stream()::queueBuffers, 0L), 0, Integer.MAX_VALUE);
        if (direction == Direction.RX
                && HackRf.drives(radio)
                && !radio.hasClock()
                && queueBuffers > 0
                && wire == WireFormat.CS8) {
            hackRfQueue = new HackRfQueue(stream(), queueBuffers, mtuSamples);
        }
        return new StreamInfo(wire.format(), rateHz, OptionalDouble.of(actualCenterHz));
    }

    private interface Setting {
        void apply() throws SoapyException;
    }

    private void set(String what, String flag, Setting setting) {
        try {
            setting.apply();
        } catch (SoapyException e) {
            throw new InputException(
                    radio.name() + " refused " + what + " (" + e.getMessage() + "); change " + flag, e);
        }
    }

    /** A driver that does not say gives 0. */
    private static double readBack(Abilities.Question<Double> getter, double asked, double tolerance) {
        double actual = Abilities.answer(getter, asked);
        return actual > 0 && Math.abs(actual - asked) > tolerance ? actual : asked;
    }

    private void setGain(SoapyChannel opened) throws SoapyException {
        switch (gain.orElse(null)) {
            case null -> {}
            case Gain.Overall overall -> opened.setGainDb(overall.db());
            case Gain.Staged staged -> {
                for (Map.Entry<String, Double> stage : staged.db().entrySet()) {
                    opened.setGainDb(stage.getKey(), stage.getValue());
                }
            }
        }
    }

    /** Left to itself a HackRF at 20 Msps takes its 15 MHz filter, which cuts the outer two of four channels in half. */
    private static void matchFilter(SoapyChannel opened, double rateHz) {
        Optional<Double> widthHz = Abilities.answer(opened::bandwidthsHz, List.<Range>of()).stream()
                .map(range -> range.nearest(rateHz))
                .filter(width -> width > 0)
                .min(Comparator.comparingDouble(width -> Math.abs(width - rateHz)));
        try {
            if (widthHz.isPresent()) {
                opened.setBandwidthHz(widthHz.get());
            }
        } catch (SoapyException ignored) {
            // A fixed filter is no reason to stop.
        }
    }

    private WireFormat openStream(SoapyChannel opened, double rateHz) throws IOException {
        String arguments = (HackRf.drives(radio) ? HackRf.queueArgument(rateHz) + "," : "") + tuning.streamArguments();
        String reason = "it offers none of the formats " + List.of(WireFormat.values());
        for (WireFormat wire : WireFormat.bestFor(opened)) {
            try {
                stream = opened.openStream(wire.name(), wire.format().bytesPerSample(), arguments);
                return wire;
            } catch (SoapyException e) {
                reason = e.getMessage();
            }
        }
        throw new InputException(radio.name() + " cannot stream (" + reason + "); choose another radio with --device");
    }
}
