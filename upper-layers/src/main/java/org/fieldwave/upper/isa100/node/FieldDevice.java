package org.fieldwave.upper.isa100.node;

import java.util.List;
import java.util.Optional;
import org.fieldwave.mac.isa100.frame.RouteHeader;
import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.isa100.link.Event;
import org.fieldwave.mac.isa100.link.LinkListener;
import org.fieldwave.mac.isa100.table.GraphRow;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.isa100.table.JoinInfo;
import org.fieldwave.mac.isa100.table.NeighborRow;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.session.Carrier;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * A device in the field: it scans, joins, publishes and, if it may, routes. When it is cut off it starts again. A blank
 * one first joins a provisioner in the same way, and does nothing there but take its provisioning.
 */
public final class FieldDevice {
    /** A device does not know how far it is from the backbone. */
    private static final int PATIENCE_CYCLES = 12;

    /** Long enough for the answer to reach the provisioner. */
    private static final int FAREWELL_CYCLES = 6;

    private final NodeContext context;
    private final Nameplate nameplate;
    private final ProvisioningObject provisioning;
    private final Instrument instrument;
    private final DataLink link;
    private final UserProcess process;
    private final Timer restart;
    private final Fragmenter fragmenter;
    private @Nullable Joining joining;
    private @Nullable Endpoint endpoint;
    private @Nullable Membership membership;
    private boolean joined;

    /** It starts to scan at once. */
    public FieldDevice(
            NodeContext context, Nameplate nameplate, ProvisioningObject provisioning, Instrument instrument) {
        this.context = context;
        this.nameplate = nameplate;
        this.provisioning = provisioning;
        this.instrument = instrument;
        link = context.newLink(nameplate.eui64(), new Events());
        fragmenter = new Fragmenter(link);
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
        Optional.ofNullable(endpoint).ifPresent(Endpoint::closeAll);
        joining = null;
        endpoint = null;
        membership = null;
        joined = false;
        process.stop();
        restart.cancel();
        Provisioning target = provisioning.current();
        link.scan(target.subnet(), HopPattern.channelsOf(target.channelMap()), nameplate.solicits());
    }

    /** Not from inside the slot or session that gave the reason. */
    private void startAgain() {
        restart.wakeAt(context.host().nowNs());
    }

    private void onAdmitted(Admission admission, JoinSecret secret) {
        joining = null;
        endpoint = admission.enter(context, link, nameplate.eui64(), new Uplink());
        Apdu confirmation = Item.CONFIRMATION.execute(Apdu.encode(secret.confirmation()));
        if (provisioning.isBlank()) {
            provisioning.beginSession();
            admission.openToManager(endpoint, this::serveProvisioner).request(List.of(confirmation), _ -> {});
        } else {
            becomeMember(admission, endpoint, confirmation);
        }
    }

    private Apdu serveProvisioner(Item item, Apdu request) {
        Apdu answer = provisioning.serve(item, request);
        if (item == Item.TARGET_SUBNET && answer.succeeded()) {
            context.counters().add(Event.PROVISIONED);
            restart.wakeAt(
                    context.host().nowNs() + FAREWELL_CYCLES * link.tables().cycleNs());
        }
        return answer;
    }

    private void becomeMember(Admission admission, Endpoint own, Apdu confirmation) {
        membership = new Membership(
                context, link, nameplate.eui64(), admission, own, row -> process.put(own, row), this::startAgain);
        membership.reporter.send(List.of(confirmation, membership.reporter.discoveryAlert()), answers -> {
            joined = answers.getFirst().succeeded();
            if (joined) {
                restart.cancel();
            }
        });
    }

    /** Everything that a device sends goes up the graph to the backbone. */
    private final class Uplink implements Carrier {

        @Override
        public long taiNs() {
            return link.taiNs();
        }

        @Override
        public long send(int source, int destination, int priority, byte[] packet, int retry) {
            fragmenter.send(source, destination, priority, new int[] {RouteHeader.graphEntry(GraphRow.UPLINK)}, packet);
            return PATIENCE_CYCLES * link.tables().cycleNs();
        }
    }

    private final class Events implements LinkListener {
        @Override
        public void onRouterFound(NeighborRow router, JoinInfo join) {
            restart.wakeAt(context.host().nowNs() + join.timeoutNs());
            JoinHop hop = new JoinHop(link, nameplate.eui64(), router.eui64(), router.address());
            joining = new Joining(
                    context.host(),
                    nameplate,
                    provisioning.current(),
                    instrument,
                    hop,
                    FieldDevice.this::onAdmitted,
                    FieldDevice.this::startAgain);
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
            if (endpoint != null) {
                endpoint.onPacket(source, packet);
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
                context.counters().add(Event.OUT_OF_STEP);
            }
            startAgain();
        }
    }
}
