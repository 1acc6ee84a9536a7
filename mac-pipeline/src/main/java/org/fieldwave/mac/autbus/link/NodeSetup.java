package org.fieldwave.mac.autbus.link;

import java.util.Collections;
import java.util.List;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.table.ErrorCounters;
import org.fieldwave.mac.autbus.table.Limits;

/**
 * What a node keeps through a restart.
 *
 * @param mac its 48-bit address, which is not 0
 * @param queueDepths how many messages each of the eight queues holds
 */
public record NodeSetup(long mac, Limits limits, ErrorCounters errors, List<Integer> queueDepths) {
    public static final List<Integer> DEFAULT_DEPTHS = Collections.nCopies(ServiceType.QUEUES, 256);
}
