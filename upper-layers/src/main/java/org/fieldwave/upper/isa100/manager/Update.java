package org.fieldwave.upper.isa100.manager;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;

/** The next writes that bring a member's tables nearer to the blueprint: new rows first, and deletions last. */
final class Update {
    /** Three frames, on a route of up to five hops. */
    private static final int MOST_OCTETS = 240;

    private final Member member;
    private final List<Apdu> requests = new ArrayList<>();
    private final List<Runnable> effects = new ArrayList<>();
    private int octets;

    Update(Member member, SortedMap<Member.Place, Row> wanted) {
        this.member = member;
        wanted.forEach((place, row) -> {
            if (!row.equals(member.held.get(place))) {
                add(place.table().writeRow(row), () -> member.hold(row));
            }
        });
        for (Member.Place place : member.held.reversed().keySet()) {
            if (!wanted.containsKey(place)) {
                add(place.table().deleteRow(place.index()), () -> member.held.remove(place));
            }
        }
    }

    private void add(Apdu request, Runnable effect) {
        octets += Apdus.write(List.of(request)).length;
        if (octets <= MOST_OCTETS) {
            requests.add(request);
            effects.add(effect);
        }
    }

    List<Apdu> requests() {
        return requests;
    }

    /** A row that was refused counts as written, since it would be refused again. */
    void onAnswered(List<Apdu> answers, Consumer<String> notes) {
        effects.forEach(Runnable::run);
        if (!answers.stream().allMatch(Apdu::succeeded)) {
            notes.accept(member.tag + " refused a part of its configuration");
        }
    }
}
