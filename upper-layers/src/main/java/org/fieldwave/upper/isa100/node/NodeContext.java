package org.fieldwave.upper.isa100.node;

import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.link.LinkListener;
import org.fieldwave.mac.isa100.link.LinkSettings;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;

/**
 * What any node with a radio runs on.
 *
 * @param reportPeriodNs how often it reports its candidate neighbours, once they have stopped changing
 */
public record NodeContext(
        Host host, Transceiver transceiver, LinkSettings link, long reportPeriodNs, Counts<Event> counters) {
    DataLink newLink(long eui64, LinkListener listener) {
        return new DataLink(host, transceiver, eui64, link, counters, listener);
    }
}
