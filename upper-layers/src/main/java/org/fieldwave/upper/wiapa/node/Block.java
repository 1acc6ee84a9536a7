package org.fieldwave.upper.wiapa.node;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.SlotGroup;
import org.fieldwave.upper.wiapa.network.NetworkProfile;
import org.fieldwave.upper.wiapa.packet.Message.Mirror.Allotment;
import org.fieldwave.upper.wiapa.packet.Vcr;

/**
 * The slots that the manager has given a cluster, as its head shares them out (6.5.7). A VCR gets one group in one
 * superframe of each multiple, so slow VCRs share a group.
 */
final class Block {
    private static final int MAX_VCRS = 128;
    /** Links of the mesh are numbered by their slot, below this. */
    private static final int FIRST_LINK_NUMBER = 2048;

    private final DataLink link;
    private final NetworkProfile profile;
    /** Those that wait for the manager's answer hold their place too. */
    private final List<Allotment> promised = new ArrayList<>();

    private final List<Allotment> allotments = new ArrayList<>();
    private List<SlotGroup> groups = List.of();

    Block(DataLink link, NetworkProfile profile) {
        this.link = link;
        this.profile = profile;
    }

    List<SlotGroup> groups() {
        return groups;
    }

    List<Allotment> allotments() {
        return List.copyOf(allotments);
    }

    Optional<Allotment> find(int member, int object) {
        return allotments.stream()
                .filter(each -> each.vcr().member() == member && each.vcr().object() == object)
                .findFirst();
    }

    /** Finds the first place for a VCR, which may be in a group that the block does not have yet. */
    Optional<Allotment> promise(Vcr vcr) {
        List<Allotment> all =
                Stream.concat(allotments.stream(), promised.stream()).toList();
        List<Allotment> others =
                all.stream().filter(each -> !each.vcr().hasSameSource(vcr)).toList();
        OptionalInt id = IntStream.concat(
                        find(vcr.member(), vcr.object()).stream().mapToInt(Allotment::id),
                        IntStream.rangeClosed(1, MAX_VCRS)
                                .filter(free -> all.stream().noneMatch(each -> each.id() == free)))
                .findFirst();
        int multiple = profile.multipleFor(vcr.periodMs());
        for (int place = 0; id.isPresent(); place++) {
            Allotment tried = new Allotment(id.getAsInt(), vcr, place / multiple, multiple, place % multiple);
            if (others.stream().noneMatch(other -> meet(tried, other))) {
                promised.add(tried);
                return Optional.of(tried);
            }
        }
        return Optional.empty();
    }

    private static boolean meet(Allotment one, Allotment other) {
        return one.group() == other.group()
                && (one.phase() - other.phase()) % Math.min(one.multiple(), other.multiple()) == 0;
    }

    /** Ends a promise. It is kept, and the member told, if the manager's block holds its group. */
    boolean settle(Allotment allotment, List<SlotGroup> granted) {
        promised.remove(allotment);
        groups = granted.size() > groups.size() ? granted : groups;
        if (allotment.group() >= granted.size()) {
            return false;
        }
        Vcr vcr = allotment.vcr();
        boolean known = allotments.removeIf(each -> each.vcr().hasSameSource(vcr));
        allotments.add(allotment);
        command(
                allotment,
                known ? LinkCommand.UpdateSuperframe::new : LinkCommand.AddSuperframe::new,
                known ? LinkCommand.UpdateLink::new : LinkCommand.AddLink::new,
                true);
        return true;
    }

    void release(Predicate<Vcr> which, boolean tellMember) {
        for (Allotment each : allotments()) {
            if (which.test(each.vcr())) {
                allotments.remove(each);
                command(each, LinkCommand.ReleaseSuperframe::new, LinkCommand.ReleaseLink::new, tellMember);
            }
        }
    }

    /** Takes over another head's block, whose members know their slots already. */
    void restore(List<SlotGroup> block, List<Allotment> shares) {
        groups = block;
        for (Allotment each : shares) {
            if (each.group() < block.size() && each.multiple() > 0) {
                allotments.add(each);
                command(each, LinkCommand.AddSuperframe::new, LinkCommand.AddLink::new, false);
            }
        }
    }

    /** Changes the head's own tables, and by link commands the member's. */
    private void command(
            Allotment allotment,
            Function<SuperframeEntry, LinkCommand> onSuperframe,
            Function<List<LinkEntry>, LinkCommand> onLinks,
            boolean tellMember) {
        int member = allotment.vcr().member();
        LinkCommand superframe = onSuperframe.apply(new SuperframeEntry(
                allotment.id(), allotment.multiple(), profile.link().slots(), true, 0));
        link.tables().apply(superframe);
        link.tables().apply(onLinks.apply(links(allotment, member, LinkEntry.Option.RECEIVE)));
        if (tellMember) {
            // A shared link assesses the channel first, which a redundant head needs to tell a jammer from silence.
            LinkEntry.Option sending =
                    allotment.vcr().object() == 0 ? LinkEntry.Option.TRANSMIT_SHARED : LinkEntry.Option.TRANSMIT;
            link.send(member, superframe);
            link.send(member, onLinks.apply(links(allotment, link.address(), sending)));
        }
    }

    private List<LinkEntry> links(Allotment allotment, int neighbor, LinkEntry.Option option) {
        LinkEntry pattern = new LinkEntry(
                LinkEntry.idOf(FIRST_LINK_NUMBER + SlotGroup.SLOTS * allotment.id(), 0),
                neighbor,
                LinkEntry.Cast.UNICAST,
                option,
                allotment.vcr().object() == 0 ? LinkEntry.SlotType.MANAGEMENT : LinkEntry.SlotType.DATA,
                0,
                allotment.phase(),
                allotment.id());
        return groups.get(allotment.group()).links(pattern, link.hopChannels());
    }
}
