package org.fieldwave.mac.lldn.link;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.Mode;
import org.jspecify.annotations.Nullable;

/** Who is there, and from that the mode of the whole gateway (clause 6). The proposal leaves these rules to us. */
final class Roster {
    private static final long LEAST_SILENCE_NS = 500_000_000;
    private static final int MOST_READINGS_MISSED = 16;

    // How long a mode goes on without progress, in longest back-offs.
    private static final int RESET_BACKOFFS = 1;
    private static final int DISCOVERY_BACKOFFS = 2;
    private static final int CONFIGURATION_BACKOFFS = 8;

    private final List<Member> members;
    private final GatewayListener listener;
    private final int longestBackoff;
    private final long leastSilentSuperframes;
    private final long rediscoverySuperframes;

    private Mode mode = Mode.DISCOVERY;
    private @Nullable Mode requested;
    private long idleSuperframes;
    private long chosenForNs = Long.MIN_VALUE;

    /** @param rediscoveryNs how long to stay online while a device is missing; 0 for ever */
    Roster(Plan plan, Provisioning provisioning, long rediscoveryNs, GatewayListener listener) {
        members = plan.entries().stream()
                .map(entry -> new Member(entry, plan.superframeOf(entry)))
                .toList();
        this.listener = listener;
        longestBackoff = 1 << provisioning.backoffExponent();
        leastSilentSuperframes = LEAST_SILENCE_NS / plan.periodNs();
        rediscoverySuperframes = rediscoveryNs == 0 ? Long.MAX_VALUE : Math.ceilDiv(rediscoveryNs, plan.periodNs());
    }

    List<Member> members() {
        return members;
    }

    Mode mode() {
        return mode;
    }

    /** Empty unless the plan has this device, of this kind and size. */
    Optional<Member> find(Identity identity) {
        return members.stream()
                .filter(member -> member.entry.identity().equals(identity))
                .findFirst();
    }

    void request(Mode wanted) {
        requested = wanted;
    }

    void onDiscovered(Member member) {
        idleSuperframes = member.discovered ? idleSuperframes : 0;
        member.discovered = true;
    }

    void onHeard(Member member) {
        idleSuperframes = member.present || mode == Mode.ONLINE ? idleSuperframes : 0;
        member.present = true;
        member.silentSuperframes = 0;
    }

    /** The mode of the superframe that is to begin at this time. It is chosen when the first channel asks. */
    Mode modeAt(long beaconNs) {
        if (beaconNs > chosenForNs) {
            chosenForNs = beaconNs;
            advance();
        }
        return mode;
    }

    private void advance() {
        idleSuperframes++;
        Mode next = requested != null
                ? requested
                : switch (mode) {
                    case RESET -> isIdleFor(RESET_BACKOFFS) ? Mode.DISCOVERY : mode;
                    case DISCOVERY -> afterDiscovery();
                    case CONFIGURATION -> afterConfiguration();
                    case ONLINE -> afterOnline();
                };
        requested = null;
        if (next != mode) {
            enter(next);
        }
    }

    private Mode afterDiscovery() {
        boolean complete = members.stream().allMatch(member -> member.present || member.discovered);
        if (!complete && !isIdleFor(DISCOVERY_BACKOFFS)) {
            return mode;
        }
        // Configured devices do not answer in discovery, so a gateway that has just started must ask them.
        return present() == 0 || members.stream().anyMatch(member -> member.discovered)
                ? Mode.CONFIGURATION
                : Mode.ONLINE;
    }

    private Mode afterConfiguration() {
        if (present() < members.size() && !isIdleFor(CONFIGURATION_BACKOFFS)) {
            return mode;
        }
        return present() == 0 ? Mode.DISCOVERY : Mode.ONLINE;
    }

    private Mode afterOnline() {
        boolean complete = true;
        for (int n = 0; n < members.size(); n++) {
            Member member = members.get(n);
            long mostSilent = Math.max(
                    leastSilentSuperframes, (long) MOST_READINGS_MISSED * member.entry.superframesPerReading());
            if (member.present && ++member.silentSuperframes > mostSilent) {
                member.present = false;
                member.setpoint = Member.NO_SETPOINT;
                listener.onSilent(member.entry);
            }
            complete &= member.present;
        }
        idleSuperframes = complete ? 0 : idleSuperframes;
        return idleSuperframes > rediscoverySuperframes ? Mode.DISCOVERY : mode;
    }

    private void enter(Mode next) {
        mode = next;
        idleSuperframes = 0;
        for (Member member : members) {
            member.discovered = false;
            member.present &= next == Mode.ONLINE || next == Mode.DISCOVERY;
        }
        listener.onMode(next, present());
    }

    private boolean isIdleFor(int backoffs) {
        return idleSuperframes > (long) backoffs * longestBackoff;
    }

    private int present() {
        return (int) members.stream().filter(member -> member.present).count();
    }
}
