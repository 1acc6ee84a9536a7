package org.fieldwave.mac.autbus.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.TreeMap;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.autbus.type.LinkStatus;

/**
 * Channels as resource allocation DLPDUs (8.3.2.5). The parts that give the sender its half-side bands, two extents
 * each, are followed by one that names the receiver, unless everybody listens. A channel takes effect
 * {@link #NOTICE_FRAMES} after the frame in which its last part began, so sender and receiver change over together.
 */
public final class Allocations {
    public static final int NOTICE_FRAMES = 4;
    public static final int REVISIONS = 16;

    private static final int SYMBOLS = TransmitMode.SYMBOLS_PER_FRAME;
    private static final int MAX_UNFINISHED = 64;

    private record Key(int channel, int revision, int parts) {}

    private final SequencedMap<Key, NavigableMap<Integer, Dlpdu>> unfinished = new LinkedHashMap<>();

    public static int partsOf(Channel channel) {
        return Math.ceilDiv(channel.extents().size(), 2) + (channel.receiver() == NodeId.BROADCAST ? 0 : 1);
    }

    /** One part, counted from 1, as it is to be sent in this frame. */
    public static byte[] write(Channel channel, int part, long frame) {
        int first = 2 * (part - 1);
        int extents = Math.clamp(channel.extents().size() - first, 0, 2);
        DlpduWriter out = begin(
                        channel.serviceType(), channel.id(), extents > 0 ? channel.sender() : channel.receiver())
                .set(Field.PART, part)
                .set(Field.TRANSMITS, extents > 0 ? 1 : 0)
                .set(Field.USES, channel.usesFrom(frame + NOTICE_FRAMES))
                .set(Field.BLOCK_FLAGS, (1L << extents) - 1)
                .set(Field.PERIOD_SYMBOLS, channel.periodSymbols())
                .set(Field.REVISION, channel.revision())
                .set(Field.PARTS, partsOf(channel));
        for (int n = 0; n < extents; n++) {
            (n == 0 ? Extent.Slot.FIRST : Extent.Slot.SECOND)
                    .write(out, channel.extents().get(first + n));
        }
        return out.build();
    }

    /** The answer to an application that is refused: an allocation with the invalid part number 0. */
    public static byte[] refusal(int applicant, int serviceType, LinkStatus status) {
        return begin(serviceType, Channel.NONE, applicant)
                .set(Field.PARTS, status.code() & 0xFF)
                .build();
    }

    /** The status, if the allocation DLPDU is a refusal. */
    public static Optional<LinkStatus> refusalIn(Dlpdu in) {
        if (in.get(Field.PART) != 0) {
            return Optional.empty();
        }
        return Optional.of(Coded.find(LinkStatus.class, LinkStatus.DLMS_SUCCESS.code() + in.get(Field.PARTS))
                .filter(status -> !status.isSuccess())
                .orElse(LinkStatus.DLMS_ERR_UNKNOWN));
    }

    /** Takes a part that began in this frame, and returns the channel if that was the last one missing. */
    Optional<Channel> accept(Dlpdu part, long frame) {
        // A management node that leaves the reserved bits 0 is understood as far as one DLPDU holds the channel.
        Key key = new Key(part.get(Field.CHANNEL), part.get(Field.REVISION), Math.max(1, part.get(Field.PARTS)));
        if (part.get(Field.PART) > key.parts || part.get(Field.PERIOD_SYMBOLS) == 0) {
            return Optional.empty();
        }
        NavigableMap<Integer, Dlpdu> parts = unfinished.computeIfAbsent(key, _ -> new TreeMap<>());
        parts.put(part.get(Field.PART), Dlpdu.of(part.toByteArray()));
        if (parts.size() < key.parts) {
            if (unfinished.size() > MAX_UNFINISHED) {
                unfinished.pollFirstEntry();
            }
            return Optional.empty();
        }
        unfinished.remove(key);
        return Optional.of(join(parts.values(), part, frame)).filter(channel -> channel.sender() <= NodeId.LAST);
    }

    private static Channel join(Collection<Dlpdu> parts, Dlpdu last, long frame) {
        int sender = NodeId.UNASSIGNED;
        int receiver = NodeId.BROADCAST;
        List<Extent> extents = new ArrayList<>();
        for (Dlpdu part : parts) {
            if (part.get(Field.TRANSMITS) == 0) {
                receiver = part.get(Field.DESTINATION);
            } else {
                sender = part.get(Field.DESTINATION);
                int flags = part.get(Field.BLOCK_FLAGS);
                extents.addAll((flags & 1) == 0 ? List.of() : Extent.Slot.FIRST.read(part));
                extents.addAll((flags & 2) == 0 ? List.of() : Extent.Slot.SECOND.read(part));
            }
        }
        int period = last.get(Field.PERIOD_SYMBOLS);
        long uses = last.get(Field.USES);
        long endFrame = uses == 0 ? Channel.FOREVER : frame + NOTICE_FRAMES + uses * period / SYMBOLS;
        return new Channel(
                last.get(Field.CHANNEL),
                last.get(Field.REVISION),
                sender,
                receiver,
                last.get(Field.SERVICE_TYPE),
                period,
                extents,
                endFrame);
    }

    private static DlpduWriter begin(int serviceType, int channelId, int node) {
        return DlpduWriter.of(ServiceType.isRealTime(serviceType) ? DlpduType.RT_ALLOCATION : DlpduType.NRT_ALLOCATION)
                .set(Field.CHANNEL, channelId)
                .set(Field.DESTINATION, node)
                .set(Field.SERVICE_TYPE, serviceType);
    }
}
