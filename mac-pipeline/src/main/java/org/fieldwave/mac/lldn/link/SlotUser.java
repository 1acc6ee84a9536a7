package org.fieldwave.mac.lldn.link;

import java.util.random.RandomGenerator;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.slot.Outgoing;

/** A configured device's part in an online superframe (6.3): its reading goes up, or its setpoint comes down. */
final class SlotUser {
    private static final long NO_SETPOINT = -1;
    private static final int MOST_UNACKNOWLEDGED = 64;

    /** What the device's slot is for in this superframe. */
    private enum Use {
        READING,
        SETPOINT,
        ACKNOWLEDGEMENT,
        NOTHING
    }

    final Assignment assignment;
    final Superframe superframe;

    private final Port port;
    private final Instrument instrument;
    private final int valueOctets;

    private Use use = Use.NOTHING;
    private int superframesToReading;
    private long reading;
    private boolean readingWaits;
    private boolean awaitsGroupAck;
    private int unacknowledgedInARow;
    private long setpoint = NO_SETPOINT;
    private boolean owesAck;

    SlotUser(Port port, Instrument instrument, Command.ConfigurationRequest configuration, RandomGenerator random) {
        this.port = port;
        this.instrument = instrument;
        valueOctets = instrument.identity().valueOctets();
        assignment = configuration.assignment();
        superframe = configuration.superframe();
        superframesToReading = 1 + random.nextInt(instrument.superframesPerReading());
    }

    boolean isActuator() {
        return instrument.identity().kind() == Identity.Kind.ACTUATOR;
    }

    /** Whether so many readings have failed that the gateway cannot be expecting them in this slot. */
    boolean isUnheard() {
        return unacknowledgedInARow >= MOST_UNACKNOWLEDGED;
    }

    void onBeacon(ShortFrame beacon) {
        if (awaitsGroupAck && !beacon.acknowledges(assignment.firstSlot())) {
            port.troubles.add(Trouble.UNACKNOWLEDGED_READINGS);
            readingWaits = true;
            unacknowledgedInARow++;
        } else if (awaitsGroupAck) {
            unacknowledgedInARow = 0;
        }
        begin(isActuator() && beacon.isDownlink() ? Use.SETPOINT : owesAck ? Use.ACKNOWLEDGEMENT : Use.READING);
    }

    /** A sensor goes on by its own clock. An actuator cannot know its slot's direction. */
    void onBeaconMissed() {
        begin(isActuator() ? Use.NOTHING : Use.READING);
    }

    /**
     * An acknowledgement counts only in the very next superframe. Frames have no sequence number, so a reading whose fate
     * is unknown is not repeated: the gateway could not tell it from a new one.
     */
    void onInterruption() {
        awaitsGroupAck = false;
        owesAck = false;
        readingWaits = false;
    }

    /** The reading is taken now, which is as late as can be. */
    void write(Outgoing frame) {
        if (use == Use.READING && superframesToReading == 0) {
            superframesToReading = instrument.superframesPerReading();
            reading = instrument.input().getAsLong();
            readingWaits = true;
        }
        if (use == Use.ACKNOWLEDGEMENT) {
            port.writer.ack(AckType.DATA);
            send(frame);
        } else if (use == Use.READING && readingWaits) {
            port.writer.data(assignment, valueOctets, reading);
            send(frame);
        }
    }

    void onAttempt(boolean sent) {
        if (use == Use.READING) {
            awaitsGroupAck = sent;
            readingWaits = !sent;
        }
    }

    /** A setpoint comes again if its acknowledgement was lost, so only a change is passed on. */
    void onFrame(ShortFrame frame) {
        if (use == Use.SETPOINT && frame.valueOctets(assignment) == valueOctets) {
            owesAck = true;
            if (frame.value(valueOctets) != setpoint) {
                setpoint = frame.value(valueOctets);
                instrument.output().accept(setpoint);
            }
        }
    }

    private void begin(Use next) {
        use = next;
        awaitsGroupAck = false;
        owesAck = false;
        superframesToReading = Math.max(0, superframesToReading - 1);
    }

    private void send(Outgoing frame) {
        if (assignment.shared()) {
            port.contend(frame, superframe.endNs(assignment.lastSlot()) - superframe.startNs(assignment.firstSlot()));
        } else {
            port.send(frame);
        }
    }
}
