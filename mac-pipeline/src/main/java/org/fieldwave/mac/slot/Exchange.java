package org.fieldwave.mac.slot;

import java.util.random.RandomGenerator;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.node.Transceiver;

/** A frame and its acknowledgement, from either end, on the link that the slot is using. */
final class Exchange implements Transceiver.Listener {
    /** Is told how an exchange ended, unless it was dropped. */
    interface Ending {
        void afterSending(Attempt attempt);

        void afterListening();
    }

    private enum Step {
        NONE,
        SENDING,
        AWAITING_ACK,
        LISTENING,
        ACKNOWLEDGING
    }

    private final Transceiver transceiver;
    private final RandomGenerator random;
    private final SlotProtocol protocol;
    private final Slot slot;
    private final Outgoing outgoing;
    private final Ending ending;

    private Step step = Step.NONE;
    private long sendingNs;
    private long fromNs;
    private long untilNs;
    private boolean staysOpen;

    Exchange(
            Transceiver transceiver,
            RandomGenerator random,
            SlotProtocol protocol,
            Slot slot,
            Outgoing outgoing,
            Ending ending) {
        this.transceiver = transceiver;
        this.random = random;
        this.protocol = protocol;
        this.slot = slot;
        this.outgoing = outgoing;
        this.ending = ending;
    }

    /** Sends the outgoing frame. */
    void send() {
        step = Step.SENDING;
        sendingNs = slot.frameNs();
        if (outgoing.contends()) {
            backOff();
        } else {
            transmit(slot.timing().clearNs());
        }
    }

    /** Takes the first frame that begins in the window, or all of them if it {@code staysOpen}. */
    void listen(long fromNs, long untilNs, boolean staysOpen) {
        step = Step.LISTENING;
        this.fromNs = fromNs;
        this.untilNs = untilNs;
        this.staysOpen = staysOpen;
        transceiver.listen(slot.channel(), fromNs, untilNs);
    }

    boolean isOpenWindow() {
        return step == Step.LISTENING && staysOpen;
    }

    void drop() {
        step = Step.NONE;
    }

    @Override
    public void onTransmitted(Transceiver.Outcome outcome) {
        if (step == Step.ACKNOWLEDGING) {
            endListening();
        } else if (outcome == Transceiver.Outcome.SENT && outgoing.wantsAck()) {
            awaitAck();
        } else if (outcome == Transceiver.Outcome.CHANNEL_BUSY && outgoing.contends()) {
            // A radio that turns round slowly needs that much longer to assess the channel again.
            sendingNs += transceiver.turnaroundNs() - Transceiver.TURNAROUND_NS;
            backOff();
        } else {
            endSending(
                    switch (outcome) {
                        case SENT -> Attempt.SENT;
                        case CHANNEL_BUSY -> Attempt.CHANNEL_BUSY;
                        case LATE -> Attempt.LATE;
                    });
        }
    }

    @Override
    public void onFrame(Frame frame) {
        if (step == Step.AWAITING_ACK) {
            Attempt attempt = frame.checkOk() ? protocol.readAck(slot, frame) : Attempt.UNANSWERED;
            if (step == Step.AWAITING_ACK) {
                endSending(attempt);
            }
        } else if (frame.checkOk()) {
            protocol.onFrame(slot, frame, outgoing.cleared());
            if (step == Step.LISTENING) {
                answer(frame);
            }
        } else if (staysOpen) {
            listen(fromNs, untilNs, true);
        } else {
            onSilence();
        }
    }

    @Override
    public void onSilence() {
        if (step == Step.AWAITING_ACK) {
            endSending(Attempt.UNANSWERED);
            return;
        }
        protocol.onSilence(slot);
        if (step == Step.LISTENING) {
            endListening();
        }
    }

    private void answer(Frame frame) {
        if (outgoing.length() > 0) {
            step = Step.ACKNOWLEDGING;
            sendingNs = frame.startNs()
                    + Transceiver.durationNs(frame.length())
                    + slot.timing().ackDelayNs();
            transmit(0);
        } else if (staysOpen) {
            listen(fromNs, untilNs, true);
        } else {
            endListening();
        }
    }

    /** By one period at least. An assessment that would still fall before the slot would hear the last one, and is left out. */
    private void backOff() {
        long latestNs = slot.frameNs() + outgoing.withinNs() - Transceiver.durationNs(outgoing.length());
        long periods = (latestNs - sendingNs) / Transceiver.BACKOFF_PERIOD_NS;
        if (periods < 1) {
            endSending(Attempt.CHANNEL_BUSY);
        } else {
            sendingNs += (1 + random.nextLong(periods)) * Transceiver.BACKOFF_PERIOD_NS;
            boolean inSlot = sendingNs - transceiver.turnaroundNs() - Transceiver.ASSESSMENT_NS >= slot.frameNs();
            transmit(inSlot ? Transceiver.ASSESSMENT_NS : 0);
        }
    }

    private void transmit(long clearNs) {
        transceiver.transmit(slot.channel(), sendingNs, outgoing.octets(), outgoing.length(), clearNs);
    }

    private void awaitAck() {
        step = Step.AWAITING_ACK;
        SlotTiming timing = slot.timing();
        long opensNs = sendingNs + Transceiver.durationNs(outgoing.length()) + timing.rxAckDelayNs();
        transceiver.listen(slot.channel(), opensNs, opensNs + timing.ackWaitNs());
    }

    private void endSending(Attempt attempt) {
        step = Step.NONE;
        ending.afterSending(attempt);
    }

    private void endListening() {
        step = Step.NONE;
        ending.afterListening();
    }
}
