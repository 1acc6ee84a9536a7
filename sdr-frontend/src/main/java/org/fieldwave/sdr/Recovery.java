package org.fieldwave.sdr;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.soapy.StreamCodes;

/**
 * Brings a silent radio back. After a second without samples it restarts the stream, then reopens the device once a
 * second, and gives up when patience runs out. A stall, an endless overflow and a pulled plug all look the same here,
 * as they must: an unplugged HackRF only times out.
 */
final class Recovery {
    private static final long STEP_NS = 1_000_000_000;
    private static final long PAUSE_NS = 1_000_000;

    private final Link link;
    private final Port port;
    private final SampleClock clock;
    private final long patienceNs;
    private final Consumer<String> notices;

    private boolean silent;
    private int attempts;
    private long silentSinceNs;
    private long lastAttemptNs;
    private String reason = "";

    Recovery(Link link, Port port, SampleClock clock, Duration patience, Consumer<String> notices) {
        this.link = link;
        this.port = port;
        this.clock = clock;
        this.notices = notices;
        patienceNs = patience.toNanos();
    }

    void onSamples() {
        if (attempts > 0) {
            notices.accept(link.abilities().name() + " is back");
        }
        silent = false;
        attempts = 0;
    }

    /** @param code what the read gave instead of samples */
    void onFailure(int code) throws IOException {
        if (code == StreamCodes.NOT_SUPPORTED) {
            throw new IOException(link.abilities().name() + " cannot receive; choose another radio with --device");
        } else if (code == StreamCodes.OVERFLOW) {
            clock.overflowed();
        } else if (code != StreamCodes.TIMEOUT && code != 0) {
            clock.interrupted();
        }
        long nowNs = System.nanoTime();
        if (!silent) {
            silent = true;
            silentSinceNs = nowNs;
            lastAttemptNs = nowNs;
            return;
        }
        // A dead device may answer at once, and must not be asked in a tight loop.
        LockSupport.parkNanos(PAUSE_NS);
        if (nowNs - lastAttemptNs < STEP_NS) {
            return;
        }
        if (attempts == 0) {
            reason = code == 0 ? "empty reads" : link.describe(code);
        }
        if (nowNs - silentSinceNs >= patienceNs && attempts > 0) {
            throw new IOException(link.abilities().name() + " stopped sending samples and did not come back within "
                    + Quantities.formatSeconds(patienceNs / 1e9) + " (" + reason
                    + "); check its cable and power, or wait longer with --patience");
        }
        attempt();
        lastAttemptNs = System.nanoTime();
    }

    private void attempt() {
        attempts++;
        if (attempts <= 2) {
            notices.accept(link.abilities().name() + " sends no samples (" + reason + "); "
                    + (attempts == 1 ? "restarting its stream" : "opening it again"));
        }
        try {
            if (attempts == 1) {
                restartStream();
            } else {
                clock.reconnected();
                link.reconnect();
            }
        } catch (IOException e) {
            reason = String.valueOf(e.getMessage());
        }
    }

    private void restartStream() throws IOException {
        clock.interrupted();
        if (link.enter()) {
            try {
                port.stream().deactivate();
                port.activate();
            } finally {
                link.leave();
            }
        }
    }
}
