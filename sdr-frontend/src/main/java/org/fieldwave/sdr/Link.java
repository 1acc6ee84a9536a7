package org.fieldwave.sdr;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.StampedLock;
import org.fieldwave.soapy.Direction;
import org.fieldwave.soapy.Soapy;
import org.fieldwave.soapy.SoapyDevice;
import org.fieldwave.soapy.SoapyException;
import org.jspecify.annotations.Nullable;

/**
 * The connection to a device, which may be cut and made again. Whoever calls the driver does so between {@link #enter}
 * and {@link #leave}, which never wait: they only keep the device from being freed under the call.
 */
final class Link implements AutoCloseable {
    private final Soapy soapy;
    private final String arguments;
    private final RadioChoice choice;
    private final Abilities abilities;
    private final List<Port> ports = new ArrayList<>();
    private final StampedLock users = new StampedLock();
    private @Nullable SoapyDevice device;
    private volatile boolean closed;

    /** @param arguments those of the one device that was found, so that no other is taken for it later */
    Link(Soapy soapy, String arguments, RadioChoice choice) throws SoapyException {
        this.soapy = soapy;
        this.arguments = arguments;
        this.choice = choice;
        device = soapy.open(arguments);
        abilities = Abilities.of(device);
        try {
            selectSources();
        } catch (SoapyException | RuntimeException e) {
            disconnect();
            throw e;
        }
    }

    Abilities abilities() {
        return abilities;
    }

    List<Port> ports() {
        return ports;
    }

    String describe(int code) {
        return soapy.describe(code);
    }

    Port addPort(Direction direction, Tuning tuning) throws IOException {
        if (closed || ports.stream().anyMatch(port -> port.direction() == direction)) {
            throw new IllegalStateException("a radio gives one " + direction + " stream, and none once it is closed");
        }
        Port port = new Port(abilities, direction, tuning, device());
        ports.add(port);
        return port;
    }

    /** False, with nothing to leave, while there is no device. */
    boolean enter() {
        if (users.tryReadLock() == 0) {
            return false;
        }
        if (device == null) {
            leave();
            return false;
        }
        return true;
    }

    void leave() {
        users.tryUnlockRead();
    }

    SoapyDevice device() {
        return Objects.requireNonNull(device);
    }

    boolean isClosed() {
        return closed;
    }

    /** Closes the device, opens it afresh and restarts its streams. After a failure there is no device. */
    void reconnect() throws IOException {
        long stamp = users.writeLock();
        try {
            disconnect();
            if (!closed) {
                device = soapy.open(arguments);
                selectSources();
                for (Port port : ports) {
                    port.reopen(device());
                }
            }
        } catch (IOException | RuntimeException e) {
            disconnect();
            throw new IOException(e.getMessage(), e);
        } finally {
            users.unlockWrite(stamp);
        }
    }

    @Override
    public void close() {
        closed = true;
        long stamp = users.writeLock();
        try {
            disconnect();
        } finally {
            users.unlockWrite(stamp);
        }
    }

    private void selectSources() throws SoapyException {
        if (choice.clockSource().isPresent()) {
            String wanted = choice.clockSource().get();
            device().setClockSource(Limits.choose(
                    abilities, abilities.clockSources(), wanted, "clock source", "--clock-source"));
        }
        if (choice.timeSource().isPresent()) {
            String wanted = choice.timeSource().get();
            device().setTimeSource(
                            Limits.choose(abilities, abilities.timeSources(), wanted, "time source", "--time-source"));
        }
    }

    private void disconnect() {
        ports.forEach(Port::close);
        if (device != null) {
            device.close();
        }
        device = null;
    }
}
