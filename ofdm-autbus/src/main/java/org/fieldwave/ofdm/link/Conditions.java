package org.fieldwave.ofdm.link;

import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.dsp.model.Interference;
import org.fieldwave.ofdm.AutbusTransmitter;

/**
 * What lies between the senders of a {@link SimulatedBus} and its listener, apart from their cables.
 *
 * @param snrDb Es/N0 on a subcarrier before any cable's loss; infinite for no noise
 * @param clockPpm how much faster the bus's clock runs than the listener's
 */
public record Conditions(
        double snrDb, double clockPpm, Interference.Carrier carrier, Interference.Impulses impulses, long seed) {
    private static final double FULL_BUS_POWER = AutbusTransmitter.FULL_BUS_RMS * AutbusTransmitter.FULL_BUS_RMS;

    /** White noise and a clock offset only. */
    public static Conditions of(double snrDb, double clockPpm, long seed) {
        return new Conditions(snrDb, clockPpm, Interference.Carrier.NONE, Interference.Impulses.NONE, seed);
    }

    /** Adds a steady tone, whose level is relative to a full bus at its sender. */
    public Conditions withCarrier(double hz, double levelDb) {
        Interference.Carrier tone = new Interference.Carrier(hz / TransmitMode.SAMPLE_RATE_HZ, powerAt(levelDb));
        return new Conditions(snrDb, clockPpm, tone, impulses, seed);
    }

    /** Adds bursts of noise, whose level while they last is relative to a full bus at its sender. */
    public Conditions withImpulses(double perSecond, double lengthNs, double levelDb) {
        int length = (int) Math.ceil(lengthNs * TransmitMode.SAMPLE_RATE_HZ / 1e9);
        Interference.Impulses bursts =
                new Interference.Impulses(perSecond / TransmitMode.SAMPLE_RATE_HZ, length, powerAt(levelDb));
        return new Conditions(snrDb, clockPpm, carrier, bursts, seed);
    }

    private static double powerAt(double levelDb) {
        return FULL_BUS_POWER * Math.pow(10, levelDb / 10);
    }
}
