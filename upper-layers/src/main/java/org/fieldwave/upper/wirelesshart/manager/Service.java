package org.fieldwave.upper.wirelesshart.manager;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;

/** Bandwidth between a device and the gateway (9.6.2). */
final class Service {
    /** Ids from here on are the manager's own. This one carries setpoints to a device. */
    static final int FROM_GATEWAY = 128;
    /** Carries requests and their responses, while they come thick and fast (8.6.1). */
    static final int FOR_REQUESTS = 129;

    final int id;
    final Codes.Domain domain;
    final Duration period;

    /** The paths for which its cells were booked, each from the device to an access point. */
    List<List<Integer>> paths = List.of();

    /** Whether its links have been in place, so that its user may send. */
    boolean granted;

    /** A period that is too short for any superframe is lengthened. */
    Service(int id, Codes.Domain domain, Duration period) {
        this.id = id;
        this.domain = domain;
        this.period = Collections.max(
                List.of(period, Duration.ofNanos(ManagerConfig.SHORTEST_PERIOD_SLOTS * LinkLayer.SLOT_NS)));
    }

    /** Events and maintenance are rare, and use the management links and the idle retries. */
    boolean needsCells() {
        return domain == Codes.Domain.PUBLISH || domain == Codes.Domain.BLOCK_TRANSFER || id == FOR_REQUESTS;
    }

    int periodSlots() {
        return ManagerConfig.periodWithin(period.toNanos() / LinkLayer.SLOT_NS);
    }

    /** The fields of commands 799 and 973. */
    Values fields() {
        return Values.of(Field.SERVICE, id)
                .set(
                        Field.SERVICE_FLAGS,
                        Codes.SERVICE_SOURCE | (domain == Codes.Domain.PUBLISH ? 0 : Codes.SERVICE_INTERMITTENT))
                .set(Field.DOMAIN, domain)
                .set(Field.PEER, Address.GATEWAY)
                .set(Field.PERIOD, period)
                .set(Field.ROUTE, Entries.ROUTE_TO_GATEWAY);
    }

    Command entry() {
        return CommandType.WRITE_SERVICE.request(fields());
    }
}
