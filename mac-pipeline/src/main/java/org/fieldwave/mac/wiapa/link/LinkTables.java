package org.fieldwave.mac.wiapa.link;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.LinkEntry;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;

/**
 * The superframe and link tables (8.7.3). Commands may come in any order: a link waits for its superframe, and an
 * update of what is not there adds it.
 */
public final class LinkTables {
    private final SortedMap<Integer, SuperframeEntry> superframes = new TreeMap<>();
    private final SortedMap<Integer, LinkEntry> links = new TreeMap<>();
    private final Runnable onChange;

    LinkTables(Runnable onChange) {
        this.onChange = onChange;
    }

    public List<SuperframeEntry> superframes() {
        return List.copyOf(superframes.values());
    }

    public List<LinkEntry> links() {
        return List.copyOf(links.values());
    }

    public void apply(LinkCommand command) {
        switch (command) {
            case LinkCommand.AddLink(var added) -> added.forEach(link -> links.put(link.number(), link));
            case LinkCommand.UpdateLink(var updated) -> updated.forEach(link -> links.put(link.number(), link));
            case LinkCommand.ReleaseLink(var released) -> released.forEach(link -> links.remove(link.number(), link));
            case LinkCommand.AddSuperframe(var added) -> superframes.put(added.id(), added);
            case LinkCommand.UpdateSuperframe(var updated) -> superframes.put(updated.id(), updated);
            case LinkCommand.ReleaseSuperframe(var released) -> superframes.remove(released.id());
            case LinkCommand.KeepAlive() -> {
                return;
            }
        }
        onChange.run();
    }

    void clear() {
        superframes.clear();
        links.clear();
    }
}
