package org.fieldwave.sdr;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.fieldwave.dsp.InputException;
import org.fieldwave.soapy.Direction;
import org.fieldwave.soapy.Soapy;
import org.fieldwave.soapy.SoapyException;
import org.jspecify.annotations.Nullable;

/**
 * An open radio. It gives one receive stream and one transmit stream; set both up before using either. Each may then
 * have a platform thread of its own. Times are sample indices of the receive stream. Closing the radio stops all.
 */
public final class Radio implements AutoCloseable {
    private final Link link;
    private final RadioChoice choice;
    private final Consumer<String> notices;
    private @Nullable SampleClock clock;

    private Radio(Link link, RadioChoice choice, Consumer<String> notices) {
        this.link = link;
        this.choice = choice;
        this.notices = notices;
    }

    /** The radios that match. Without {@code driver=} every installed driver searches, some of them the network. */
    public static List<FoundRadio> find(String arguments) {
        Soapy soapy = library();
        Map<String, String> asked = soapy.parse(arguments);
        asked.forEach((key, value) -> {
            if (value.isEmpty() && !arguments.contains("=")) {
                throw new InputException("--device takes key=value pairs; try --device driver=" + key);
            }
        });
        try {
            return soapy.enumerate(arguments).stream()
                    .map(found -> FoundRadio.of(asked, found))
                    .toList();
        } catch (SoapyException e) {
            throw new InputException("cannot search for radios (" + e.getMessage() + "); check --device", e);
        }
    }

    public static Radio open(String arguments) {
        return open(RadioChoice.of(arguments), notice -> {});
    }

    /** Opens the first radio that matches. The reading thread tells {@code notices} when it falls silent or is back. */
    public static Radio open(RadioChoice choice, Consumer<String> notices) {
        Soapy soapy = library();
        List<FoundRadio> found = find(choice.arguments());
        // Some drivers open devices that they do not list.
        if (found.isEmpty() && !soapy.parse(choice.arguments()).containsKey("driver")) {
            throw new InputException(noneFound(choice.arguments()));
        }
        String arguments =
                found.isEmpty() ? choice.arguments() : found.getFirst().arguments();
        try {
            return new Radio(new Link(soapy, arguments, choice), choice, notices);
        } catch (SoapyException e) {
            throw new InputException(
                    found.isEmpty()
                            ? noneFound(arguments)
                            : "cannot open " + found.getFirst().label() + " (" + e.getMessage()
                                    + "); check --device, and that no other program is using the radio",
                    e);
        }
    }

    /** One line for the user of a search that found nothing. */
    public static String noneFound(String arguments) {
        return "no radio found" + (arguments.isBlank() ? "" : " for '" + arguments + "'")
                + "; plug one in, and install its SoapySDR driver (such as soapysdr-module-hackrf or soapysdr-module-uhd)";
    }

    public Abilities abilities() {
        return link.abilities();
    }

    /** Tunes the receiver. Its stream starts with the first read, so there is time to warm up. */
    public RadioSource receive(Tuning tuning) throws IOException {
        Port port = link.addPort(Direction.RX, tuning);
        clock = new SampleClock(port.info(), port.mtuSamples(), port.queueBuffers());
        return new RadioSource(link, port, clock, new Recovery(link, port, clock, choice.patience(), notices));
    }

    /** Tunes the transmitter for one long burst, sent as soon as may be. Any radio that transmits can do this. */
    public RadioSink transmit(Tuning tuning) throws IOException {
        return new RadioSink(link, link.addPort(Direction.TX, tuning), choice.patience());
    }

    /** Tunes the transmitter for bursts at set times. Call {@link #receive} first: its samples are the clock. */
    public BurstSender bursts(Tuning tuning, int maxBurstSamples) throws IOException {
        abilities().requireSlotTiming();
        SampleClock receiveClock = clock();
        Port port = link.addPort(Direction.TX, tuning);
        port.activate();
        return new BurstSender(link, port, receiveClock, maxBurstSamples);
    }

    /** Hops the streams that have been set up among channels of this width. */
    public Hopper hopper(double channelWidthHz) {
        return new Hopper(link, clock(), channelWidthHz);
    }

    /**
     * The sample that the converter is taking now, which is ahead of what has been read; -1 before the first stamped
     * read and while the radio is away. On a USRP this asks the device, which takes a round trip.
     */
    public long nowSample() {
        return clock().nowSample(link);
    }

    @Override
    public void close() {
        link.close();
    }

    private SampleClock clock() {
        return Objects.requireNonNull(clock, "call receive first");
    }

    private static Soapy library() {
        try {
            return Soapy.load();
        } catch (SoapyException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }
}
