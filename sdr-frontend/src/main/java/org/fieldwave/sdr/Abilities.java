package org.fieldwave.sdr;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fieldwave.dsp.InputException;
import org.fieldwave.soapy.Direction;
import org.fieldwave.soapy.SoapyChannel;
import org.fieldwave.soapy.SoapyDevice;
import org.fieldwave.soapy.SoapyException;

/**
 * What a radio says that it can do. What its driver leaves unsaid is empty here, and is then not checked.
 *
 * @param hasClock whether it stamps what it receives and sends at a given time
 */
public record Abilities(
        String driver,
        String hardware,
        Side receive,
        Side transmit,
        boolean fullDuplex,
        boolean hasClock,
        List<String> clockSources,
        List<String> timeSources) {

    /** One direction. */
    public record Side(
            boolean exists,
            Optional<Span> frequencyHz,
            Optional<Span> rateHz,
            Optional<Span> gainDb,
            Map<String, Optional<Span>> gainStagesDb,
            List<String> antennas) {}

    /** A question to a driver, which may throw instead of saying that it does not know. */
    interface Question<T> {
        T ask() throws SoapyException;
    }

    /** Whether it can answer a frame at a set time, as a node of a slotted network must. */
    public boolean slotTiming() {
        return hasClock && fullDuplex && receive.exists && transmit.exists;
    }

    /**
     * Whether a retune can be queued for a set time. No driver reports this. The AD936x of the B2xx and E3xx USRPs is
     * tuned by the host, which takes milliseconds.
     */
    public boolean timedTuning() {
        return hasClock && !hardware.matches("(?i).*\\b(B2[0-9x]{2}|E3[0-9x]{2}).*");
    }

    public void requireSlotTiming() {
        if (slotTiming()) {
            return;
        }
        String lack = !hasClock
                ? "has no clock, so it can neither stamp what it hears nor send at a set time"
                : "cannot receive and transmit at once";
        throw new InputException("slot timing is out of reach: " + name() + " " + lack
                + "; use a full-duplex radio with a clock, such as a USRP");
    }

    /** For messages. */
    public String name() {
        String known = hardware.isEmpty() ? driver : hardware;
        return known.isEmpty() ? "the radio" : "the " + known;
    }

    Side side(Direction direction) {
        return direction == Direction.RX ? receive : transmit;
    }

    static Abilities of(SoapyDevice device) {
        SoapyChannel rx = device.channel(Direction.RX);
        SoapyChannel tx = device.channel(Direction.TX);
        boolean receives = answer(rx::exists, false);
        boolean transmits = answer(tx::exists, false);
        boolean countsChannels = receives || transmits;
        return new Abilities(
                answer(device::driver, ""),
                answer(device::hardware, ""),
                side(rx, receives || !countsChannels),
                side(tx, transmits || !countsChannels),
                answer(rx::isFullDuplex, false),
                answer(device::hasClock, false),
                answer(device::clockSources, List.of()),
                answer(device::timeSources, List.of()));
    }

    static <T> T answer(Question<T> question, T unknown) {
        try {
            return question.ask();
        } catch (SoapyException e) {
            return unknown;
        }
    }

    private static Side side(SoapyChannel channel, boolean exists) {
        if (!exists) {
            return new Side(false, Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), List.of());
        }
        Map<String, Optional<Span>> stages = new LinkedHashMap<>();
        for (String stage : answer(channel::gainStages, List.<String>of())) {
            stages.put(stage, Span.over(answer(() -> List.of(channel.gainRangeDb(stage)), List.of())));
        }
        return new Side(
                true,
                Span.over(answer(channel::frequenciesHz, List.of())),
                Span.over(answer(channel::ratesHz, List.of())),
                Span.over(answer(() -> List.of(channel.gainRangeDb()), List.of())),
                Collections.unmodifiableMap(stages),
                answer(channel::antennas, List.of()));
    }
}
