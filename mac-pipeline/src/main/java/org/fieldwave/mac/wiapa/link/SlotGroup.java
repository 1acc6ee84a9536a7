package org.fieldwave.mac.wiapa.link;

import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * Four slots in a row, in which hopping slots are handed out. The second stays on the first one's channel and the third
 * moves on, which makes the first two retries of 8.3.9.
 */
public record SlotGroup(@Wire(2) int firstSlot, int channelOffset) {
    public static final int SLOTS = 4;

    /** The group's links. They are like the pattern, and numbered on from it. */
    public List<LinkEntry> links(LinkEntry pattern, int hopChannels) {
        return IntStream.range(0, SLOTS)
                .mapToObj(n -> new LinkEntry(
                        LinkEntry.idOf(
                                pattern.number() + n, Math.floorMod(channelOffset - (n == 1 ? 1 : 0), hopChannels)),
                        pattern.neighbor(),
                        pattern.type(),
                        pattern.option(),
                        pattern.slotType(),
                        firstSlot + n,
                        pattern.superframeNumber(),
                        pattern.superframeId()))
                .toList();
    }
}
