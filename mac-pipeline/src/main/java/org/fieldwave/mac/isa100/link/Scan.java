package org.fieldwave.mac.isa100.link;

import java.util.List;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Advertisement;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.LinkKind;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Transceiver;
import org.jspecify.annotations.Nullable;

/** How a device that is in no network finds a router, and falls in step with it. */
final class Scan {
    private static final long PASSIVE_DWELL_NS = 5 * Tai.SECOND_NS;
    private static final long ACTIVE_DWELL_NS = 110_000_000;

    /** A join through a faint router fails slowly, and fills the common slots meanwhile, so a better one is waited for. */
    private static final int GOOD_LEVEL_DBM = -90;

    private static final long WAIT_FOR_EACH_DB_NS = 12 * Tai.SECOND_NS;
    private static final long NEVER = Long.MAX_VALUE;
    private static final int MOST_BACKOFF_EXPONENT = 8;

    private final DataLink node;
    private boolean active;
    private long firstHeardNs;
    private @Nullable JoinInfo invitation;

    Scan(DataLink node) {
        this.node = node;
    }

    void start(int[] channels, boolean soliciting) {
        active = soliciting;
        firstHeardNs = NEVER;
        node.engine.scan(channels, active ? ACTIVE_DWELL_NS : PASSIVE_DWELL_NS);
    }

    boolean isActive() {
        return active;
    }

    void onAdvertisement(Frame frame, int router, Advertisement advertisement) {
        SuperframeRow superframe = advertisement.superframe();
        if (!advertisement.checksumOk()
                || !superframe.isValid()
                || !advertisement.joinInfo().fits(superframe)) {
            node.counters.add(Event.MALFORMED);
            return;
        }
        int levelDbm = Transceiver.levelDbm(frame);
        node.candidates().hear(router, levelDbm);
        firstHeardNs = Math.min(firstHeardNs, node.host.nowNs());
        if (node.host.nowNs() - firstHeardNs >= (GOOD_LEVEL_DBM - levelDbm) * WAIT_FOR_EACH_DB_NS) {
            accept(router, superframe, advertisement.joinInfo());
            node.time.follow(frame, advertisement.taiNs());
            node.engine.start();
        }
    }

    /** Takes the superframe and the first links. */
    private void accept(int router, SuperframeRow superframe, JoinInfo join) {
        invitation = join;
        node.use(superframe.timeslot());
        LinkTables tables = node.tables;
        tables.put(superframe);
        tables.put(new NeighborRow(router, Address.NONE, true));
        tables.put(GraphRow.of(GraphRow.UPLINK, List.of(router)));
        if (join.transmit().equals(join.receive())) {
            tables.addLinks(superframe.id(), join.transmit(), 0, LinkKind.COMMON, Address.NONE);
        } else {
            tables.addLinks(superframe.id(), join.transmit(), 0, LinkKind.TRANSMIT_SHARED, router);
            tables.addLinks(superframe.id(), join.receive(), 0, LinkKind.RECEIVE, router);
        }
        node.engine.backoff().setMaxExponent(Math.min(join.backoffExponent(), MOST_BACKOFF_EXPONENT));
    }

    /** The router's first acknowledgement has given its EUI-64, which ends the scan. */
    void onRouterAnswered(NeighborRow router) {
        node.tables.put(router);
        if (invitation != null && !node.identity.isAdmitted()) {
            node.listener.onRouterFound(router, invitation);
        }
    }
}
