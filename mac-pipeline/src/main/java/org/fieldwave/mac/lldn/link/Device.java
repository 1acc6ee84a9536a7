package org.fieldwave.mac.lldn.link;

import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Subtype;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.jspecify.annotations.Nullable;

/** A sensor or an actuator. It finds the gateway's beacons, keeps in step with them, and does as their mode says. */
public final class Device {
    /** Two of the longest superframes. After this long without a beacon, a device starts anew. */
    private static final long PATIENCE_NS = 2000L * Superframe.MAX_PERIOD_US;

    /** Few, since the beacons that it missed may have ended online mode. */
    private static final int MOST_SUPERFRAMES_UNGUIDED = 3;

    private final Host host;
    private final Port port;
    private final Provisioning provisioning;
    private final Instrument instrument;
    private final Joiner joiner;
    private final Port.Reader beaconReader = this::onBeacon;
    private final Runnable afterMissedBeacon = this::onBeaconMissed;

    private int scanIndex;
    private @Nullable SlotUser user;
    private boolean joined;
    private boolean inStep;
    private long beaconNs;
    private int missedBeacons;

    public Device(
            Host host,
            Transceiver radio,
            Provisioning provisioning,
            Instrument instrument,
            Consumer<Trouble> troubles) {
        this.host = host;
        this.provisioning = provisioning;
        this.instrument = instrument;
        port = Port.on(radio, host.random(), troubles);
        joiner =
                new Joiner(port, instrument.identity(), provisioning, host.random(), this::configure, this::seekBeacon);
        scanIndex = host.random().nextInt(provisioning.scanChannels().size());
    }

    /** Forgets any configuration, and scans (6.1). The stay on a channel varies, so that it cannot always miss the beacon. */
    public void start() {
        forget();
        scanIndex = (scanIndex + 1) % provisioning.scanChannels().size();
        port.tune(provisioning.scanChannels().get(scanIndex));
        long superframeNs = provisioning.management().setupSuperframeNs();
        long fromNs = host.nowNs() + port.leadNs();
        port.listen(
                fromNs, fromNs + 2 * superframeNs + host.random().nextLong(superframeNs), beaconReader, this::start);
    }

    /** Whether it is configured, and has been online so. */
    public boolean isJoined() {
        return joined;
    }

    /** How long ago it believes the superframe began; empty unless it is online and in step. */
    public OptionalLong sinceBeaconNs() {
        return inStep ? OptionalLong.of(host.nowNs() - beaconNs) : OptionalLong.empty();
    }

    private void forget() {
        user = null;
        joined = false;
        inStep = false;
        joiner.onMode(Mode.RESET);
    }

    private void configure(Command.ConfigurationRequest request) {
        user = new SlotUser(host, port, instrument, request, this::expectBeacon);
        port.tune(request.assignment().channel());
    }

    private boolean onBeacon(ShortFrame frame, long startNs) {
        if (frame.subtype() != Subtype.BEACON) {
            return false;
        }
        Mode mode = frame.mode();
        if (mode == Mode.ONLINE && user != null) {
            return onOnlineBeacon(user, frame, startNs);
        }
        loseStep();
        if (mode == Mode.RESET) {
            forget();
        }
        joiner.onMode(mode);
        joiner.attend(
                startNs + Transceiver.durationNs(frame.length()), user == null ? Assignment.NONE : user.assignment);
        return true;
    }

    private boolean onOnlineBeacon(SlotUser online, ShortFrame beacon, long startNs) {
        if (beacon.length() != ShortFrame.onlineBeaconOctets(online.superframe.slots())) {
            port.count(Trouble.MALFORMED_FRAMES);
            return false;
        }
        if (online.isUnheard()) {
            start();
            return true;
        }
        joiner.onMode(Mode.ONLINE);
        joined = true;
        inStep = true;
        missedBeacons = 0;
        beaconNs = startNs;
        online.onBeacon(beacon, startNs);
        return true;
    }

    private void expectBeacon() {
        Superframe superframe = Objects.requireNonNull(user).superframe;
        long atNs = beaconNs + superframe.periodNs();
        long marginNs = Math.max(superframe.toleranceNs(), superframe.turnaroundNs() / 4);
        port.listen(atNs - marginNs, atNs + marginNs, beaconReader, afterMissedBeacon);
    }

    private void onBeaconMissed() {
        SlotUser online = Objects.requireNonNull(user);
        port.count(Trouble.MISSED_BEACONS);
        missedBeacons++;
        if (missedBeacons <= MOST_SUPERFRAMES_UNGUIDED && missedBeacons < online.superframe.superframesInStep()) {
            beaconNs += online.superframe.periodNs();
            online.onBeaconMissed(beaconNs);
        } else {
            loseStep();
            seekBeacon(host.nowNs());
        }
    }

    private void loseStep() {
        inStep = false;
        if (user != null) {
            user.onInterruption();
        }
    }

    private void seekBeacon(long fromNs) {
        port.listen(fromNs, fromNs + PATIENCE_NS, beaconReader, this::start);
    }
}
