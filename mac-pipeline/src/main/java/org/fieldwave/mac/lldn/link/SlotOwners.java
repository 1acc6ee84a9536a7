package org.fieldwave.mac.lldn.link;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Assignment;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.ShortFrameWriter;
import org.fieldwave.mac.lldn.frame.Superframe;
import org.jspecify.annotations.Nullable;

/** The gateway's part in one channel's sensor and actuator slots (6.3): whose each is, and what passes in it. */
final class SlotOwners {
    final int channel;
    final Superframe superframe;

    private final Roster roster;
    private final GatewayListener listener;

    /** For each slot, those who may use it. */
    private final List<List<Member>> users;

    private final BitSet received = new BitSet(Superframe.MAX_SLOTS);
    private boolean downlink;
    private int turn;

    SlotOwners(int channel, Superframe superframe, Roster roster, GatewayListener listener) {
        this.channel = channel;
        this.superframe = superframe;
        this.roster = roster;
        this.listener = listener;
        users = IntStream.range(0, superframe.slots())
                .mapToObj(slot -> roster.members().stream()
                        .filter(member -> member.assignment().channel() == channel
                                && member.assignment().holds(slot))
                        .toList())
                .toList();
    }

    /** Where the sensors begin, and each actuator or group of them. */
    IntStream firstSlots() {
        return IntStream.range(0, superframe.slots())
                .filter(slot -> slot == 0
                        || (slot >= superframe.sensorSlots()
                                && users.get(slot).getFirst().assignment().firstSlot() == slot));
    }

    /** Online mode begins or ends, and nothing is owed across that. */
    void onInterruption() {
        received.clear();
        downlink = false;
    }

    /** Begins a superframe. The one after a downlink superframe is for the actuators' acknowledgements. */
    void writeBeacon(ShortFrameWriter writer) {
        downlink = !downlink && hasSetpoints();
        turn += downlink ? 1 : 0;
        writer.onlineBeacon(downlink, received, superframe.slots());
        received.clear();
    }

    /** Tells whether there is one for this slot. A group gets one, since an acknowledgement does not say whose it is. */
    boolean writeSetpoint(int slot, ShortFrameWriter writer) {
        if (!downlink) {
            return false;
        }
        List<Member> members = users.get(slot);
        for (int n = 0; n < members.size(); n++) {
            members.get(n).sentSetpoint = Member.NO_SETPOINT;
        }
        Member member = nextInTurn(members);
        if (member != null) {
            member.sentSetpoint = member.setpoint;
            writer.data(member.assignment(), member.valueOctets(), member.setpoint);
        }
        return member != null;
    }

    /** Returns false unless one of the slot's users could have sent this frame, so long after the beacon. */
    boolean take(ShortFrame frame, int slot, long offsetNs) {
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
