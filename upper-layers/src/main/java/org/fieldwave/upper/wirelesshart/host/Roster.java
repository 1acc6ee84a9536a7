package org.fieldwave.upper.wirelesshart.host;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.IoSystem;

/** The devices that the gateway knows, sub-devices included, in the order in which it learnt of them. */
final class Roster {
    private final Map<Long, Member> byAddress = new LinkedHashMap<>();

    /** By the 38 bits of the unique id that a wired address holds. */
    Optional<Member> find(long uniqueId) {
        return Optional.ofNullable(byAddress.get(TokenFrame.Target.shortened(uniqueId)));
    }

    Stream<Member> all() {
        return byAddress.values().stream();
    }

    boolean has(Member member) {
        return find(member.uniqueId).filter(member::equals).isPresent();
    }

    void add(Member member) {
        byAddress.put(TokenFrame.Target.shortened(member.uniqueId), member);
    }

    void removeIf(Predicate<Member> gone) {
        byAddress.values().removeIf(gone);
    }

    /** As the I/O system commands list them: those whose identity is known, 64 to a channel. */
    List<IoSystem.SubDevice> listed() {
        List<IoSystem.SubDevice> listed = new ArrayList<>();
        all().filter(Member::isIdentified)
                .forEach(member -> listed.add(new IoSystem.SubDevice(
                        listed.size() / IoSystem.POLLING_ADDRESSES,
                        listed.size() % IoSystem.POLLING_ADDRESSES,
                        member.labels,
                        member.traffic)));
        return listed;
    }
}
