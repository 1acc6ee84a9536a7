package org.fieldwave.mac.lldn.link;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.lldn.frame.AckType;
import org.fieldwave.mac.lldn.frame.Command;
import org.fieldwave.mac.lldn.frame.Identity;
import org.fieldwave.mac.lldn.frame.Mode;
import org.fieldwave.mac.lldn.frame.ShortFrame;
import org.fieldwave.mac.lldn.frame.ShortFrameWriter;
import org.fieldwave.mac.node.Counts;
import org.jspecify.annotations.Nullable;

/** The gateway's part in one channel's management slots. It serves any planned device, whichever channel that is to use. */
final class Registrar {
    private static final int MOST_REQUESTS = 4;

    private final Roster roster;
    private final Counts<Trouble> troubles;
    private final Deque<Member> waiting = new ArrayDeque<>();
    private int requestsToFirst;
    private boolean owesAck;
    private int invited;

    /** An acknowledgement has no address: it is from whoever was sent a request in this superframe. */
    private @Nullable Member addressed;

    Registrar(Roster roster, Counts<Trouble> troubles) {
        this.roster = roster;
        this.troubles = troubles;
    }

    /** Writes the frame of the downlink slot, and tells whether there is one. */
    boolean writeDownlink(ShortFrameWriter writer) {
        boolean acknowledges = owesAck && roster.mode() == Mode.DISCOVERY;
        owesAck = false;
        if (roster.mode() != Mode.CONFIGURATION) {
            waiting.clear();
            requestsToFirst = 0;
        }
        addressed = roster.mode() == Mode.ONLINE ? nextMissing() : nextWaiting();
        if (addressed != null) {
            writer.command(addressed.configuration);
        } else if (acknowledges) {
            writer.ack(AckType.DISCOVER_RESPONSE);
        }
        return addressed != null || acknowledges;
    }

    void onUplink(ShortFrame frame) {
        Command command = frame.command().orElse(null);
        if (addressed != null && frame.isAckOf(AckType.CONFIGURATION_REQUEST)) {
            roster.onHeard(addressed);
            dismiss(addressed);
        } else if (roster.mode() == Mode.DISCOVERY && command instanceof Command.DiscoverResponse response) {
            admit(response.device()).ifPresent(member -> {
                roster.onDiscovered(member);
                owesAck = true;
            });
        } else if (roster.mode() == Mode.CONFIGURATION && command instanceof Command.ConfigurationResponse response) {
            admit(response.device()).filter(member -> !waiting.contains(member)).ifPresent(waiting::add);
        } else {
            troubles.add(Trouble.STRAY_FRAMES);
        }
    }

    private Optional<Member> admit(Identity identity) {
        Optional<Member> member = roster.find(identity);
        if (member.isEmpty()) {
            troubles.add(Trouble.REFUSED_REQUESTS);
        }
        return member;
    }

    private @Nullable Member nextWaiting() {
        if (requestsToFirst == MOST_REQUESTS) {
            dismiss(waiting.getFirst());
        }
        requestsToFirst += waiting.isEmpty() ? 0 : 1;
        return waiting.peek();
    }

    private void dismiss(Member member) {
        if (waiting.remove(member)) {
            requestsToFirst = 0;
        }
    }

    /** A new device cannot know that there are management slots online (6.3), so the missing are invited in turn. */
    private @Nullable Member nextMissing() {
        List<Member> members = roster.members();
        for (int n = 0; n < members.size(); n++) {
            invited = (invited + 1) % members.size();
            if (!members.get(invited).present) {
                return members.get(invited);
            }
        }
        return null;
    }
}
