package org.fieldwave.mac.lldn.link;

import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/** A configured device's part in an online superframe (6.3): its reading goes up, or its setpoint comes down. */
final class SlotUser {
    private static final long NO_SETPOINT = -1;
    private static final int MOST_UNACKNOWLEDGED = 64;

    final Assignment assignment;
    final Superframe superframe;

    private final Port port;
    private final Instrument instrument;
    private final int valueOctets;
    private final Runnable done;
    private final Timer beforeSlot;
    private final Port.Reader setpointReader = this::onSetpoint;
    private final Runnable afterReading = this::onReadingSent;

    private long beaconNs;
    private int superframesToReading;
    private long reading;
    private boolean readingWaits;
    private boolean awaitsGroupAck;
    private int unacknowledgedInARow;
    private long setpoint = NO_SETPOINT;
    private boolean owesAck;

    /** Calls {@code done} when it has no more use for the port in this superframe. */
    SlotUser(Host host, Port port, Instrument instrument, Command.ConfigurationRequest configuration, Runnable done) {
        this.port = port;
        this.instrument = instrument;
        this.done = done;
        valueOctets = instrument.identity().valueOctets();
        assignment = configuration.assignment();
        superframe = configuration.superframe();
        beforeSlot = host.newTimer(this::sendUplink);
        superframesToReading = 1 + host.random().nextInt(instrument.superframesPerReading());
    }

    void onBeacon(ShortFrame beacon, long startNs) {
        if (awaitsGroupAck && !beacon.acknowledges(assignment.firstSlot())) {
            port.count(Trouble.UNACKNOWLEDGED_READINGS);
            readingWaits = true;
            unacknowledgedInARow++;
        } else if (awaitsGroupAck) {
            unacknowledgedInARow = 0;
        }
        begin(startNs);
        if (isActuator() && beacon.isDownlink()) {
            owesAck = false;
            long atNs = slotNs();
            port.listen(atNs - superframe.toleranceNs(), atNs + superframe.toleranceNs(), setpointReader, done);
        } else {
            awaitSlot();
        }
    }

    /** Whether so many readings have failed that the gateway cannot be expecting them in this slot. */
    boolean isUnheard() {
        return unacknowledgedInARow >= MOST_UNACKNOWLEDGED;
    }

    /** A sensor goes on by its own clock. An actuator cannot know its slot's direction. */
    void onBeaconMissed(long expectedNs) {
        begin(expectedNs);
        owesAck = false;
        if (isActuator()) {
            done.run();
        } else {
            awaitSlot();
        }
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

    private void begin(long startNs) {
        beaconNs = startNs;
        awaitsGroupAck = false;
        superframesToReading = Math.max(0, superframesToReading - 1);
    }

    /** The reading is taken as late as can be. */
    private void awaitSlot() {
        beforeSlot.wakeAt(slotNs() - Math.max(port.leadNs(), superframe.turnaroundNs() / 2));
    }

    private void sendUplink() {
        if (owesAck) {
            owesAck = false;
            port.writer.ack(AckType.DATA);
            send(done);
            return;
        }
        if (superframesToReading == 0) {
            superframesToReading = instrument.superframesPerReading();
            reading = instrument.input().getAsLong();
            readingWaits = true;
        }
        if (readingWaits) {
            port.writer.data(assignment, valueOctets, reading);
            send(afterReading);
        } else {
            done.run();
        }
    }

    private void send(Runnable then) {
        if (assignment.shared()) {
            port.contend(slotNs(), beaconNs + superframe.endNs(assignment.lastSlot()), then);
        } else {
            port.send(slotNs(), then);
        }
    }

    private void onReadingSent() {
        awaitsGroupAck = port.wasSent();
        readingWaits = !port.wasSent();
        done.run();
    }

    /** A setpoint comes again if its acknowledgement was lost, so only a change is passed on. */
    private boolean onSetpoint(ShortFrame frame, long startNs) {
        if (frame.valueOctets(assignment) == valueOctets) {
            owesAck = true;
            if (frame.value(valueOctets) != setpoint) {
                setpoint = frame.value(valueOctets);
                instrument.output().accept(setpoint);
            }
        }
        done.run();
        return true;
    }

    private boolean isActuator() {
        return instrument.identity().kind() == Identity.Kind.ACTUATOR;
    }

    private long slotNs() {
        return beaconNs + superframe.startNs(assignment.firstSlot());
    }
}
