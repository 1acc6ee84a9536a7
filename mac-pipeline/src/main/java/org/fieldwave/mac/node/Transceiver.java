package org.fieldwave.mac.node;

import org.agrona.DirectBuffer;
import org.fieldwave.dsp.Frame;

/**
 * A half-duplex 802.15.4 radio. It does one thing at a time: each order replaces the one before, and otherwise ends in
 * exactly one call to the {@link Listener}. Times are on the node's clock, and name the start of the preamble.
 */
public interface Transceiver {
    int MAX_PSDU_OCTETS = 127;

    /** Thermal noise in 2 MHz, and a noise figure of 11 dB. */
    int NOISE_FLOOR_DBM = -100;

    /** One clear-channel assessment: eight symbols. */
    long ASSESSMENT_NS = 128_000;

    /** aTurnaroundTime: what a transceiver chip needs between receiving and sending. */
    long TURNAROUND_NS = 192_000;

    /** aUnitBackoffPeriod. */
    long BACKOFF_PERIOD_NS = ASSESSMENT_NS + TURNAROUND_NS;

    /** What a radio's full power is called. A software radio is not calibrated. */
    int FULL_POWER_DBM = 10;

    /** What became of an order to transmit. */
    enum Outcome {
        SENT,
        /** The clear-channel assessment failed, and nothing was sent. */
        CHANNEL_BUSY,
        /** The order came too late for its time, and nothing was sent. */
        LATE
    }

    /** Hears how each order ended. */
    interface Listener {
        /** Called at the frame's end. Its check may have failed; it is valid only during the call. */
        void onFrame(Frame frame);

        /** The window closed without a frame. */
        void onSilence();

        /** Called at the frame's end, or when it should have begun. */
        void onTransmitted(Outcome outcome);
    }

    void setListener(Listener listener);

    /** Receives the first frame that begins in the window. */
    void listen(int channel, long fromNs, long untilNs);

    /**
     * Sends a copy of the PSDU, which includes its check sequence.
     *
     * @param clearNs for how long the channel must be clear, up to the turnaround before {@code atNs}; 0 sends regardless
     */
    void transmit(int channel, long atNs, DirectBuffer psdu, int length, long clearNs);

    /** Drops the order in force. A frame that has begun goes out whole. */
    void idle();

    /** How long before its time an order should be given, where there is a choice. */
    long leadNs();

    /** Turns the transmitter down from {@link #FULL_POWER_DBM}. A radio that has only one power ignores this. */
    default void setPowerDbm(int dbm) {}

    /** How long before a frame its clear-channel assessment ends. */
    default long turnaroundNs() {
        return TURNAROUND_NS;
    }

    /** The time on air, from preamble to check sequence: six octets more than the PSDU, at 32 µs each. */
    static long durationNs(int psduOctets) {
        return (6 + psduOctets) * 32_000L;
    }

    /** The received level. A software radio is not calibrated, so this is reckoned from the noise floor. */
    static int levelDbm(Frame frame) {
        return NOISE_FLOOR_DBM + Math.round(frame.snrDb());
    }
}
