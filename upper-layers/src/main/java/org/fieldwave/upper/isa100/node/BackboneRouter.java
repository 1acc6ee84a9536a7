package org.fieldwave.upper.isa100.node;

import org.fieldwave.mac.isa100.link.DataLink;
import org.fieldwave.mac.isa100.link.LinkListener;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.session.Carrier;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * Joins the air to the backbone. It has its time and its admission by wire, and is then configured like any router. It is
 * silent while there is no manager.
 */
public final class BackboneRouter {
    private static final long LOOK_PERIOD_NS = Tai.QUARTER_NS;
    private static final long WIRE_PATIENCE_NS = Tai.SECOND_NS;

    private final NodeContext context;
    private final long eui64;
    private final String tag;
    private final Backbone backbone;
    private final DataLink link;
    private final Inbox inbox;
    private final Fragmenter fragmenter;
    private @Nullable Attachment attachment;

    private BackboneRouter(NodeContext context, long eui64, String tag, Backbone backbone) {
        this.context = context;
        this.eui64 = eui64;
        this.tag = tag;
        this.backbone = backbone;
        link = context.newLink(eui64, new Events());
        inbox = new Inbox(context.host());
        fragmenter = new Fragmenter(link);
    }

    public static void start(NodeContext context, long eui64, String tag, Backbone backbone) {
        BackboneRouter router = new BackboneRouter(context, eui64, tag, backbone);
        router.inbox.post(router::look);
        context.host().every(LOOK_PERIOD_NS, router::look);
    }

    @SuppressWarnings("ReferenceEquality") // Each life of the manager is an object of its own.
    private void look() {
        Backbone.Centre centre = backbone.centre().orElse(null);
        if (attachment != null && attachment.centre == centre && attachment.centre.knows(attachment.address)) {
            link.clock().correct(context.host().nowNs(), attachment.centre.taiNs() - link.taiNs());
            return;
        }
        if (attachment != null) {
            attachment.membership.end();
            attachment.endpoint.closeAll();
            link.reset();
        }
        attachment = centre == null ? null : new Attachment(centre);
    }

    /** One admission, by one life of the manager. */
    private final class Attachment implements Backbone.Router, Carrier {
        private final Backbone.Centre centre;
        private final int address;
        private final Endpoint endpoint;
        private final Membership membership;

        Attachment(Backbone.Centre centre) {
            this.centre = centre;
            Admission admission = centre.attach(eui64, tag, this);
            address = admission.address();
            link.lead(centre.subnet(), centre.timeslot(), centre.taiNs(), Party::isOnBackbone);
            endpoint = admission.enter(context, link, eui64, this);
            membership = new Membership(context, link, eui64, admission, endpoint, _ -> false, () -> {});
        }

        @Override
        public void send(int source, int destination, int priority, int[] route, byte[] packet) {
            inbox.post(() -> {
                if (destination == address) {
                    endpoint.onPacket(source, packet);
                } else {
                    fragmenter.send(source, destination, priority, route, packet);
                }
            });
        }

        @Override
        public long taiNs() {
            return centre.taiNs();
        }

        @Override
        public long send(int source, int destination, int priority, byte[] packet, int retry) {
            centre.onPacket(source, destination, packet);
            return WIRE_PATIENCE_NS;
        }
    }

    private final class Events implements LinkListener {
        @Override
        public void onPacket(int source, int destination, byte[] packet) {
            if (attachment != null) {
                attachment.centre.onPacket(source, destination, packet);
            }
        }

        @Override
        public void onJoinPacket(long neighbor, byte[] packet) {
            if (attachment != null) {
                attachment.membership.onJoinPacket(neighbor, packet);
            }
        }

        @Override
        public void onNeighborLost(int address) {
            if (attachment != null) {
                attachment.membership.reporter.onNeighborLost(address);
            }
        }
    }
}
