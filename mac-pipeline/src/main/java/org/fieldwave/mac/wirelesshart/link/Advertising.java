package org.fieldwave.mac.wirelesshart.link;

import java.util.List;
import org.fieldwave.mac.slot.Link;
import org.fieldwave.mac.slot.Schedule;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.jspecify.annotations.Nullable;

/** Makes a node's advertisement out of its schedule. */
final class Advertising {
    private static final int SECURITY_LEVEL = 1;
    private static final int MOST_LINKS = 12;

    private Advertising() {}

    /** Null unless there are join links in both directions. */
    static @Nullable Advertisement of(Schedule schedule, int joinPriority, ChannelMap channels, int joinGraphId) {
        List<Link> joinLinks = schedule.links().stream()
                .filter(link -> link.type() == LinkType.JOIN && link.neighbor() == Address.BROADCAST)
                .limit(MOST_LINKS)
                .toList();

        if (joinLinks.stream().noneMatch(Link::transmits) || joinLinks.stream().noneMatch(Link::receives)) {
            return null;
        }
        List<Advertisement.Superframe> superframes = schedule.superframes().stream()
                .map(superframe -> new Advertisement.Superframe(
                        superframe.id(),
                        superframe.slots(),
                        joinLinks.stream()
                                .filter(link -> link.superframeId() == superframe.id())
                                .map(link ->
                                        new Advertisement.JoinLink(link.slot(), link.receives(), link.channelOffset()))
                                .toList()))
                .filter(superframe -> !superframe.links().isEmpty())
                .toList();
        return new Advertisement(
                SECURITY_LEVEL, joinPriority, ChannelMap.BIT_COUNT, channels.bits(), joinGraphId, superframes);
    }
}
