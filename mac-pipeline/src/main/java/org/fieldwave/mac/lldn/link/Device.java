package org.fieldwave.mac.lldn.link;

import java.util.OptionalLong;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Subtype;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.slot.Attempt;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Outgoing;
import org.fieldwave.mac.slot.Packet;
import org.fieldwave.mac.slot.Slot;
import org.jspecify.annotations.Nullable;

/**
 * A sensor or an actuator. It finds the gateway's beacons and keeps in step with them. Online it leaves its slot to a
 * {@link SlotUser}; in the other modes, and until it is configured, the management slots to a {@link Joiner}.
 */
public final class Device extends Port {
    /** How many superframes a sensor goes on without a beacon. Few, since those may have ended online mode. */
    private static final int MOST_SUPERFRAMES_UNGUIDED = 3;

    /** Two of the longest superframes. After this long without a beacon, a device starts anew. */
    private static final long PATIENCE_NS = 2000L * Superframe.MAX_PERIOD_US;

    private final Host host;
    private final Provisioning provisioning;
    private final Instrument instrument;
    private final Joiner joiner;
    private final Timer patience;

    /** Null until it is configured. */
    private @Nullable SlotUser user;

    /** The same, for as long as the device is online and in step. */
    private @Nullable SlotUser online;

    private boolean joined;
    private int missedBeacons;

    /** The superframe whose beacon slot was last attended. A long frame can make the engine miss one. */
    private long attended;

    public Device(
            Host host, Transceiver radio, Provisioning provisioning, Instrument instrument, Counts<Trouble> troubles) {
        super(host, radio, provisioning, troubles);
        this.host = host;
        this.provisioning = provisioning;
        this.instrument = instrument;
        engine.backoff().setMaxExponent(provisioning.backoffExponent());
        joiner = new Joiner(this, instrument.identity(), provisioning.management(), engine.backoff());
        patience = host.newTimer(this::start);
    }

    /** Forgets any configuration, and scans (6.1). */
    public void start() {
        forget();
        patience.cancel();
        scan(provisioning.scanChannels().stream().mapToInt(Integer::intValue).toArray());
    }

    /** Whether it is configured, and has been online so. */
    public boolean isJoined() {
        return joined;
    }

    /** How long ago it believes the superframe began; empty unless it is online and in step. */
    public OptionalLong sinceBeaconNs() {
        return online == null
                ? OptionalLong.empty()
                : OptionalLong.of(Math.floorMod(
                        engine.networkNs() - layout.earlyNs(Layout.BEACON), online.superframe.periodNs()));
    }

    @Override
    public void onScanned(Frame frame) {
        if (read(frame) && isBeacon()) {
            channel = frame.channel();
            patience.cancel();
            follow(frame);
        }
    }

    @Override
    public void onFrame(Slot slot, Frame frame, Outgoing ack) {
        if (!read(frame)) {
            onSilence(slot);
        } else if (slot.link().slot() == Layout.BEACON) {
            onBeaconSlot(slot, frame);
        } else if (isAttended(slot) && online != null) {
            online.onFrame(heard);
        } else if (isAttended(slot)) {
            joiner.onDownlink(heard);
        }
    }

    @Override
    public void onSilence(Slot slot) {
        if (slot.link().slot() != Layout.BEACON) {
            return;
        }
        if (online != null) {
            troubles.add(Trouble.MISSED_BEACONS);
            missedBeacons++;
        }
        if (online != null
                && missedBeacons <= MOST_SUPERFRAMES_UNGUIDED
                && missedBeacons < online.superframe.superframesInStep()) {
            attend(slot, online);
            online.onBeaconMissed();
        } else {
            loseStep();
            patience.wakeAt(host.nowNs() + PATIENCE_NS);
            scan(channel);
        }
    }

    @Override
    public void writeOwnFrame(Slot slot, Outgoing frame) {
        if (isAttended(slot) && online != null) {
            online.write(frame);
        } else if (isAttended(slot)) {
            joiner.writeUplink(frame, user == null ? Assignment.NONE : user.assignment);
        }
    }

    @Override
    public void onAttempt(Slot slot, @Nullable Packet packet, Attempt attempt) {
        if (online != null) {
            online.onAttempt(attempt.succeeded());
        } else {
            joiner.onAttempt(attempt.succeeded()).ifPresent(configuration -> {
                user = new SlotUser(this, instrument, configuration, host.random());
                channel = configuration.assignment().channel();
            });
        }
    }

    private void scan(int... channels) {
        engine.scan(channels, 2 * provisioning.management().setupSuperframeNs());
    }

    private void forget() {
        user = null;
        online = null;
        joined = false;
        joiner.onMode(Mode.RESET);
    }

    private void loseStep() {
        if (online != null) {
            online.onInterruption();
        }
        online = null;
    }

    /** An online beacon must be as long as the device's configuration says. */
    private boolean isBeacon() {
        if (heard.subtype() != Subtype.BEACON) {
            return false;
        }
        boolean fits = heard.mode() != Mode.ONLINE
                || user == null
                || heard.length() == ShortFrame.onlineBeaconOctets(user.superframe.slots());
        if (!fits) {
            troubles.add(Trouble.MALFORMED_FRAMES);
        }
        return fits;
    }

    private void onBeaconSlot(Slot slot, Frame frame) {
        if (!isBeacon()) {
            onSilence(slot);
        } else if (online == null || heard.mode() != Mode.ONLINE) {
            follow(frame);
        } else if (online.isUnheard()) {
            start();
        } else {
            engine.clock().correct(frame.startNs(), slot.earlyNs(frame));
            missedBeacons = 0;
            attend(slot, online);
            online.onBeacon(heard);
        }
    }

    /** Starts afresh from a beacon, in the kind of superframe that it announces. */
    private void follow(Frame beacon) {
        loseStep();
        Mode mode = heard.mode();
        if (mode == Mode.RESET) {
            forget();
        }
        joiner.onMode(mode);
        attended = 0;
        if (mode == Mode.ONLINE && user != null) {
            goOnline(user, beacon.startNs());
            return;
        }
        adopt(setup);
        addLink(Layout.BEACON, Link.RECEIVE);
        addLink(Layout.DOWNLINK, Link.RECEIVE);
        addLink(Layout.UPLINK, Link.TRANSMIT);
        // The management slots follow the end of a beacon, and an online one is longer.
        long endNs = beacon.startNs() + Transceiver.durationNs(beacon.length());
        startAt(endNs - ManagementSlots.SETUP_BEACON_NS, Layout.DOWNLINK);
    }

    private void goOnline(SlotUser configured, long beaconNs) {
        online = configured;
        joined = true;
        missedBeacons = 0;
        adopt(Layout.online(configured.superframe));
        int own = layout.slotOf(configured.assignment.firstSlot());
        addLink(Layout.BEACON, Link.RECEIVE);
        addLink(own, configured.isActuator() ? Link.TRANSMIT | Link.RECEIVE : Link.TRANSMIT);
        startAt(beaconNs, own);
        configured.onBeacon(heard);
    }

    private void addLink(int slot, int options) {
        addLink(slot, options, layout.timing(slot));
    }

    private void attend(Slot beaconSlot, SlotUser inStep) {
        if (superframeOf(beaconSlot) != attended + 1) {
            inStep.onInterruption();
        }
        attended = superframeOf(beaconSlot);
    }

    private boolean isAttended(Slot slot) {
        return superframeOf(slot) == attended;
    }

    private long superframeOf(Slot slot) {
        return slot.asn() / layout.slots();
    }
}
