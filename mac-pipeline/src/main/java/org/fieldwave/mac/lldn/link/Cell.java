package org.fieldwave.mac.lldn.link;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.ManagementSlots;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.node.Transceiver;
import org.jspecify.annotations.Nullable;

/** One of the gateway's transceivers, and the superframes on its channel. */
final class Cell {
    private final Port port;
    private final Superframe superframe;
    private final ManagementSlots management;
    private final Roster roster;
    private final Registrar registrar;
    private final GatewayListener listener;

    /** For each slot, those who may use it. */
    private final List<List<Member>> users;

    private final BitSet received = new BitSet(Superframe.MAX_SLOTS);
    private final Timer beforeActuatorSlots;
    private final Runnable afterBeacon = this::sendManagement;
    private final Runnable afterManagement = this::listen;
    private final Runnable afterSetpoint = this::sendNextSetpoint;
    private final Port.Reader reader = this::onUplink;

    private long beaconNs;
    private long beaconEndNs;
    private boolean downlink;
    private int nextSlot;
    private int turn;

    Cell(Host host, Port port, Superframe superframe, Roster roster, GatewayListener listener) {
        this.port = port;
        this.superframe = superframe;
        this.roster = roster;
        this.listener = listener;
        management = new ManagementSlots(superframe.turnaroundNs());
        registrar = new Registrar(port, roster);
        users = IntStream.range(0, superframe.slots())
                .mapToObj(slot -> roster.members().stream()
                        .filter(member -> member.assignment().channel() == port.channel()
                                && member.assignment().holds(slot))
                        .toList())
                .toList();
        beforeActuatorSlots = host.newTimer(afterSetpoint);
    }

    /** Orders the beacon. The rest of the superframe follows from it. */
    void begin(long startNs) {
        // The superframe after a downlink one is for the actuators' acknowledgements (6.3).
        downlink = isOnline() && !downlink && hasSetpoints();
        if (isOnline()) {
            port.writer.onlineBeacon(downlink, received, superframe.slots());
        } else {
            port.writer.setupBeacon(roster.mode());
        }
        received.clear();
        beaconNs = startNs;
        beaconEndNs = startNs + Transceiver.durationNs(port.writer.length());
        port.send(startNs, afterBeacon);
        if (downlink) {
            turn++;
            nextSlot = superframe.sensorSlots();
            beforeActuatorSlots.wakeAt(startNs + superframe.startNs(nextSlot) - superframe.turnaroundNs() / 2);
        }
    }

    private boolean isOnline() {
        return roster.mode() == Mode.ONLINE;
    }

    private void sendManagement() {
        if ((!isOnline() || superframe.managementSlots()) && registrar.writeDownlink()) {
            port.send(beaconEndNs + management.downlinkNs(), afterManagement);
        } else {
            listen();
        }
    }

    private void listen() {
        port.listen(
                beaconEndNs,
                isOnline() ? beaconNs + superframe.periodNs() : beaconEndNs + management.endNs(),
                reader,
                () -> {});
    }

    private boolean onUplink(ShortFrame frame, long startNs) {
        int slot = isOnline() ? superframe.slotAt(startNs - beaconNs) : Superframe.NO_SLOT;
        if (slot == Superframe.NO_SLOT) {
            registrar.onUplink(frame);
        } else if (!takeInSlot(frame, slot, startNs - beaconNs)) {
            port.count(Trouble.STRAY_FRAMES);
        }
        return false;
    }

    private boolean takeInSlot(ShortFrame frame, int slot, long offsetNs) {
        List<Member> members = users.get(slot);
        for (int n = 0; n < members.size(); n++) {
            Member member = members.get(n);
            Assignment assignment = member.assignment();
            boolean onTime = assignment.shared() || offsetNs <= superframe.startNs(slot) + superframe.toleranceNs();
            if (onTime && frame.valueOctets(assignment) == member.valueOctets()) {
                received.set(assignment.firstSlot(), assignment.lastSlot() + 1);
                roster.onHeard(member);
                listener.onReading(member.entry, frame.value(member.valueOctets()));
                return true;
            }
            if (onTime && frame.isAckOf(AckType.DATA) && member.sentSetpoint != Member.NO_SETPOINT) {
                onSetpointTaken(member);
                return true;
            }
        }
        return false;
    }

    private void onSetpointTaken(Member member) {
        long taken = member.sentSetpoint;
        member.sentSetpoint = Member.NO_SETPOINT;
        member.setpoint = member.setpoint == taken ? Member.NO_SETPOINT : member.setpoint;
        roster.onHeard(member);
        listener.onSetpointTaken(member.entry, taken);
    }

    private boolean hasSetpoints() {
        for (int slot = superframe.sensorSlots(); slot < superframe.slots(); slot++) {
            if (nextInTurn(users.get(slot)) != null) {
                return true;
            }
        }
        return false;
    }

    /** One for each group, since an acknowledgement does not say whose it is. */
    private void sendNextSetpoint() {
        while (nextSlot < superframe.slots()) {
            int slot = nextSlot;
            List<Member> members = users.get(slot);
            nextSlot += members.getFirst().assignment().slots();
            for (int n = 0; n < members.size(); n++) {
                members.get(n).sentSetpoint = Member.NO_SETPOINT;
            }
            Member member = nextInTurn(members);
            if (member != null) {
                member.sentSetpoint = member.setpoint;
                port.writer.data(member.assignment(), member.valueOctets(), member.setpoint);
                port.send(beaconNs + superframe.startNs(slot), afterSetpoint);
                return;
            }
        }
    }

    /** One that has a setpoint waiting. */
    private @Nullable Member nextInTurn(List<Member> members) {
        for (int n = 0; n < members.size(); n++) {
            Member member = members.get(Math.floorMod(turn + n, members.size()));
            if (member.setpoint != Member.NO_SETPOINT) {
                return member;
            }
        }
        return null;
    }
}
