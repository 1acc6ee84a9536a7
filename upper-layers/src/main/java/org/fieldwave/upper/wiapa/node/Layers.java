package org.fieldwave.upper.wiapa.node;

import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Transceiver;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.Security;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.LinkEvent;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.network.Network;
import org.fieldwave.upper.wiapa.network.NetworkProfile;
import org.fieldwave.upper.wiapa.network.RouteTable;
import org.fieldwave.upper.wiapa.object.Attributes;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Npdu;

/** The protocol stack of one device or gateway, for one life. */
public record Layers(Host host, NetworkProfile profile, DataLink link, Endpoint endpoint, Attributes attributes) {
    private static final long NS_PER_MS = 1_000_000;
    private static final double NS_PER_S = 1e9;
    private static final double MOST_U32 = 0xFFFF_FFFFL;

    /** Builds the layers, and shows their attributes (tables 48, 49, 80 and 81). */
    public static Layers of(
            Host host,
            Transceiver transceiver,
            NetworkProfile profile,
            long eui64,
            StateStore store,
            Counts<LinkEvent> counters) {
        DataLink link = new DataLink(host, transceiver, profile.link(), eui64, counters);
        Layers layers = new Layers(host, profile, link, new Endpoint(host, link, profile), new Attributes(store));
        layers.showNetwork();
        layers.showLink();
        layers.showIdentity(eui64);
        return layers;
    }

    public RouteTable routes() {
        return endpoint.network().routes();
    }

    /** Answers a read or a write of an attribute, and tells whether the message was one. */
    public boolean serveAttributes(Message message, Consumer<Message.Response> reply) {
        switch (message) {
            case Message.Read read -> reply.accept(attributes.read(read));
            case Message.Write write -> reply.accept(attributes.write(write));
            default -> {
                return false;
            }
        }
        return true;
    }

    private void showNetwork() {
        attributes.show(0, Attribute.ROUTER_CAPABLE, () -> Address.isHead(link.address()) ? 0 : 1);
        attributes.show(0, Attribute.NETWORK_ADDRESS, link::address);
        attributes.show(0, Attribute.MAX_NSDU_SIZE, () -> Npdu.MAX_NSDU_OCTETS);
        attributes.show(0, Attribute.ADDRESS_ASSIGNED, () -> link.address() == Address.NONE ? 0 : 1);
        attributes.show(0, Attribute.ACK_TIMEOUT_MS, () -> Math.rint((double) endpoint.timeoutNs() / NS_PER_MS));
        attributes.allow(
                0,
                Attribute.ACK_TIMEOUT_MS,
                (double) profile.minPeriodMs(),
                MOST_U32,
                ms -> endpoint.setTimeoutNs((long) (ms * NS_PER_MS)));
        Network network = endpoint.network();
        for (Attribute counter : EnumSet.range(Attribute.PACKETS_FROM_DLL, Attribute.PACKETS_OUT_TO_DLL)) {
            attributes.show(0, counter, () -> (double) network.counter(counter));
            attributes.allow(0, counter, 0, MOST_U32, value -> network.setCounter(counter, (long) value));
        }
        attributes.showTable(Attribute.ROUTE_TABLE, routes()::all);
    }

    private void showLink() {
        attributes.showTable(Attribute.SUPERFRAME_TABLE, link.tables()::superframes);
        attributes.showTable(Attribute.LINK_TABLE, link.tables()::links);
        attributes.showTable(Attribute.NEIGHBOR_TABLE, () -> link.neighbors().reports(0));
        Attributes.Kept durationS = attributes.keep(0, Attribute.STATISTICS_DURATION_S, 0, 0, 0xFFFF);
        long superframeNs = profile.link().superframeNs();
        host.every(superframeNs, () -> {
            long durationNs = (long) (durationS.get() * NS_PER_S);
            if (durationNs > 0 && host.nowNs() % durationNs < superframeNs) {
                link.neighbors().restartStatistics();
            }
        });
    }

    private void showIdentity(long eui64) {
        Bytes longAddress = Bytes.of(new OctetWriter().littleEndian(8, eui64));
        attributes.showOctets(0, Attribute.LONG_ADDRESS, () -> longAddress);
        attributes.showOctets(0, Attribute.SERIAL_NUMBER, () -> longAddress);
        attributes.showOctets(0, Attribute.MANUFACTURER, () -> Bytes.of("Fieldwave".getBytes(StandardCharsets.UTF_8)));
        attributes.show(0, Attribute.SHORT_ADDRESS, link::address);
        attributes.show(0, Attribute.DEVICE_STATE, () -> 1);
        attributes.show(0, Attribute.JOIN_STATUS, () -> profile.link().security() == Security.NONE ? 2 : 3);
        attributes.show(0, Attribute.CLOCK_MASTER, () -> link.beacons() ? 1 : 0);
        attributes.show(
                0,
                Attribute.CLOCK_UPDATE_S,
                () -> Math.floor(link.correctedAsn() * (profile.link().slotNs() / NS_PER_S)));
        long bootNs = host.nowNs();
        attributes.show(0, Attribute.UPTIME_S, () -> Math.floor((host.nowNs() - bootNs) / NS_PER_S));
        Attributes.Kept restarts = attributes.keep(0, Attribute.RESTART_COUNT, -1);
        restarts.set(Math.min(restarts.get() + 1, 0xFFFF));
    }
}
