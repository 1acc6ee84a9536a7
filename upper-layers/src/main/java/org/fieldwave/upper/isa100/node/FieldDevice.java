package org.fieldwave.upper.isa100.node;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.link.Counters;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.isa100.link.LinkListener;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Fragment;
import org.fieldwave.upper.isa100.session.Carrier;
import org.jspecify.annotations.Nullable;

/** A device in the field: it scans, joins, publishes and, if it may, routes. When it is cut off it starts again. */
public final class FieldDevice {
    /** A device does not know how far it is from the backbone. */
    private static final int PATIENCE_CYCLES = 12;

    private final NodeContext context;
    private final Provisioning provisioning;
    private final Instrument instrument;
    private final DataLink link;
    private final UserProcess process;
    private final Timer restart;
    private final Uplink uplink = new Uplink();
    private @Nullable Joining joining;
    private @Nullable Membership membership;
    private boolean joined;

    /** It starts to scan at once. */
    public FieldDevice(NodeContext context, Provisioning provisioning, Instrument instrument) {
        this.context = context;
        this.provisioning = provisioning;
        this.instrument = instrument;
        link = context.newLink(provisioning.eui64(), new Events());
        process = new UserProcess(context.host(), instrument);
        restart = context.host().newTimer(this::scan);
        scan();
    }

    public boolean isJoined() {
        return joined;
    }

    public long taiNs() {
        return link.taiNs();
    }

    /** Makes its clock leap, as a fault or a long sleep would. */
    public void shiftClock(long aheadNs) {
        link.clock().set(context.host().nowNs(), link.taiNs() + aheadNs);
    }

    private void scan() {
        Optional.ofNullable(joining).ifPresent(Joining::cancel);
        Optional.ofNullable(membership).ifPresent(Membership::end);
        joining = null;
        membership = null;
        joined = false;
        process.stop();
        restart.cancel();
        link.scan(
                provisioning.scanChannels().stream().mapToInt(Integer::intValue).toArray(), provisioning.solicits());
    }

    /** Not from inside the slot or session that gave the reason. */
    private void startAgain() {
        restart.wakeAt(context.host().nowNs());
    }

    private void onAdmitted(Admission admission, JoinSecret secret) {
        joining = null;
        Membership member = new Membership(
                context, link, provisioning.eui64(), admission, uplink, this::putProcessRow, this::startAgain);
        membership = member;
        Apdu confirmation = Item.CONFIRMATION.execute(Apdu.encode(secret.confirmation()));
        member.reporter.send(List.of(confirmation, member.reporter.discoveryAlert()), answers -> {
            joined = answers.getFirst().succeeded();
            if (joined) {
                restart.cancel();
            }
        });
    }

    private boolean putProcessRow(Row row) {
        return membership != null && process.put(membership.endpoint, row);
    }

    /** Everything that a device sends goes up the graph to the backbone. */
    private final class Uplink implements Carrier {
        private int tag;

        @Override
        public long taiNs() {
            return link.taiNs();
        }

        @Override
        public long send(int source, int destination, int priority, byte[] packet, int retry) {
            int[] route = {RouteHeader.graphEntry(GraphRow.UPLINK)};
            Fragment.split(packet, RouteHeader.room(route.length), tag++)
                    .forEach(piece -> link.send(source, destination, priority, route, piece));
            return PATIENCE_CYCLES * link.tables().cycleNs();
        }
    }

    private final class Events implements LinkListener {
        @Override
        public void onRouterFound(NeighborRow router, JoinInfo join) {
            restart.wakeAt(context.host().nowNs() + join.timeoutNs());
            JoinHop hop = new JoinHop(link, provisioning.eui64(), router.eui64(), router.address());
            joining = new Joining(
                    context, provisioning, instrument, hop, FieldDevice.this::onAdmitted, FieldDevice.this::startAgain);
            joining.start();
        }

        @Override
        public void onJoinPacket(long neighbor, byte[] packet) {
            if (joining != null) {
                joining.onPacket(packet);
            } else if (membership != null) {
                membership.onJoinPacket(neighbor, packet);
            }
        }

        @Override
        public void onPacket(int source, int destination, byte[] packet) {
            if (membership != null) {
                membership.endpoint.onPacket(source, packet);
            }
        }

        @Override
        public void onNeighborLost(int address) {
            if (membership != null) {
                membership.reporter.onNeighborLost(address);
            }
        }

        @Override
        public void onTimeLost() {
            if (joined) {
                context.counters().add(Counters.Event.OUT_OF_STEP);
            }
            startAgain();
        }
    }
}
