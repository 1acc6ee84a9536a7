package org.fieldwave.runtime.sim.autbus;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.data.DataServices;
import org.fieldwave.mac.autbus.data.Route;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.runtime.sim.world.Settings;
import org.fieldwave.upper.autbus.layer.ApplicationLayer;
import org.fieldwave.upper.autbus.layer.EthernetBridge;
import org.fieldwave.upper.autbus.layer.Urgency;
import org.fieldwave.upper.autbus.message.Apdu;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.Operation;

/**
 * One {@code [[autbus.traffic]]} table: numbered messages from a node, once a period or as fast as they are taken. The far
 * end checks each for its content, for being new, and for its place in the order.
 */
final class Traffic {
    /** How the messages travel: by a service of the data link layer, pulled by their subscriber, or as Ethernet. */
    private enum Way {
        CLMDTA(Service.CLMDTA),
        CLMDTNA(Service.CLMDTNA),
        CLMDTRA(Service.CLMDTRA),
        CLMDTRRNA(Service.CLMDTRRNA),
        CMDTA(Service.CMDTA),
        CMDTNA(Service.CMDTNA),
        PULL(Service.CLMDTRA),
        ETHERNET(Service.CLMDTNA);

        private final Service service;

        Way(Service service) {
            this.service = service;
        }
    }

    private static final int FIRST_DATA_ID = 0x4000;
    private static final int SERIAL_OCTETS = Integer.BYTES;

    /** Set aside by IEEE 802 for local experiments. */
    private static final int ETHERTYPE = 0x88B5;

    /** Bounds the memory of what has arrived from a sender in another process. */
    private static final int MAX_LIVE_SERIAL = 1 << 30;

    private static final int MAX_UNCONFIRMED = 1024;
    private static final int MAX_UNANSWERED = 16;

    private final Bus bus;
    private final TrafficFigures figures;
    private final Device from;
    private final Bus.Target to;
    private final Way way;
    private final Urgency urgency;
    private final int serviceType;
    private final int dataId;
    private final long periodNs;
    private final byte[] pattern;
    private final Optional<ChannelKeeper> channel;
    private final BitSet arrived = new BitSet();
    private long dueNs;
    private int issued;
    private int unconfirmed;
    private int latestArrived = -1;

    Traffic(Bus bus, Settings table, int index, TrafficFigures figures) {
        this.bus = bus;
        this.figures = figures;
        from = bus.device(table, "from");
        to = bus.target(table, "to");
        way = table.choice("service", Way.CLMDTA);
        urgency = table.flag("real_time", false) ? Urgency.ACYCLIC : Urgency.NON_REAL_TIME;
        serviceType = way == Way.ETHERNET
                ? EthernetBridge.SERVICE_TYPE
                : way.service.isExchange()
                        ? urgency.serviceType()
                        : table.integer(
                                "service_type",
                                Urgency.ACYCLIC.serviceType(),
                                ServiceType.LAST,
                                urgency.serviceType() + (way.service.needsChannel() ? 1 + index % 16 : 0));
        dataId = FIRST_DATA_ID + index;
        periodNs = table.periodNs("period", bus.config().transmitMode().frameNs(), 0);
        dueNs = table.durationNs("start", 0);
        pattern =
                new byte[table.integer("octets", SERIAL_OCTETS, DataServices.MAX_OCTETS - 2 * Apdu.HEADER_OCTETS, 64)];
        bus.world().newRandom().nextBytes(pattern);
        if (to.devices().getFirst() == from
                || (to.isGroup() && (way.service == Service.CLMDTRA || way == Way.ETHERNET))) {
            throw table.error("to", "must name another node; a group takes neither clmdtra, pull nor ethernet");
        }
        channel = way.service.needsChannel()
                ? Optional.of(
                        new ChannelKeeper(from, to, BusEvents.readRequest(bus, table.table("channel"), serviceType)))
                : Optional.empty();
    }

    /** Of a group, the first member keeps the accounts. */
    void install() {
        from.onBoot(_ -> unconfirmed = 0);
        from.onFrame(this::offer);
        if (way == Way.PULL) {
            from.onBoot(layers -> layers.data().subscribe(dataId, this::arrive));
        }
        for (Device device : to.devices()) {
            Consumer<byte[]> sink = to.accountants().contains(device) ? this::arrive : _ -> {};
            switch (way) {
                case PULL -> device.onBoot(layers -> layers.data().area().provide(dataId, () -> message(issued++)));
                case ETHERNET -> device.onEthernet(frame -> onFrame(frame, sink));
                case CLMDTRA, CLMDTRRNA ->
                    device.onBoot(layers -> layers.data().area().define(dataId, pattern, sink));
                default -> device.onBoot(layers -> layers.data().subscribe(dataId, sink));
            }
        }
    }

    private void offer(ApplicationLayer layers) {
        long nowNs = bus.world().loop().nowNs();
        if (nowNs < dueNs
                || !to.isReachable()
                || !channel.map(keeper -> keeper.ensure(layers)).orElse(true)) {
            return;
        }
        if (periodNs > 0) {
            dueNs += periodNs * Math.max(1, (nowNs - dueNs) / periodNs);
            send(layers);
            return;
        }
        int limit = way.service.isExchange() ? MAX_UNANSWERED : MAX_UNCONFIRMED;
        layers.addressing()
                .resolve(
                        to.currentId(),
                        found -> found.value().ifPresent(node -> {
                            Route route = new Route(way.service, node, serviceType, User.APPLICATION);
                            figures.startBulk();
                            for (int n = 0;
                                    n < limit
                                            && unconfirmed < limit
                                            && layers.link().data().canSend(route);
                                    n++) {
                                send(layers);
                            }
                        }));
    }

    private void send(ApplicationLayer layers) {
        int serial = way == Way.PULL ? -1 : issued++;
        Consumer<AppStatus> confirm = new Confirmation(serial);
        unconfirmed++;
        figures.unacknowledgedSent += way.service.isAcknowledged() ? 0 : 1;
        switch (way) {
            case PULL -> layers.data().pull(urgency, to.currentId(), dataId, confirm);
            case CLMDTRA, CLMDTRRNA ->
                layers.data()
                        .call(
                                way == Way.CLMDTRA,
                                urgency,
                                to.currentId(),
                                Operation.WRITE,
                                dataId,
                                message(serial),
                                result -> confirm.accept(result.status()));
            case ETHERNET -> {
                OctetWriter frame = new OctetWriter()
                        .bigEndian(6, to.devices().getFirst().mac())
                        .bigEndian(6, from.mac());
                from.bridge()
                        .send(frame.u16be(ETHERTYPE)
                                .u16be(dataId)
                                .octets(message(serial))
                                .toByteArray());
                confirm.accept(AppStatus.SUCCESS);
            }
            default -> layers.data().push(way.service, serviceType, to.currentId(), dataId, message(serial), confirm);
        }
    }

    private byte[] message(int serial) {
        return ByteBuffer.wrap(pattern.clone()).putInt(serial).array();
    }

    private void onFrame(byte[] frame, Consumer<byte[]> sink) {
        OctetReader in = OctetReader.of(frame);
        if (in.skip(12) && in.u16be() == ETHERTYPE && in.u16be() == dataId) {
            sink.accept(in.rest());
        }
    }

    /** Requests may pass each other, so only the two acknowledged streams promise an order. */
    private void arrive(byte[] data) {
        int serial = (int) OctetReader.of(data).bigEndian(SERIAL_OCTETS);
        if (serial < 0
                || serial >= (bus.world().isLive() ? MAX_LIVE_SERIAL : issued)
                || !Arrays.equals(data, message(serial))) {
            figures.corrupt++;
        } else if (arrived.get(serial)) {
            figures.duplicates++;
        } else {
            arrived.set(serial);
            figures.outOfOrder += serial < latestArrived && (way == Way.CLMDTA || way == Way.CMDTA) ? 1 : 0;
            figures.unacknowledgedDelivered += way.service.isAcknowledged() ? 0 : 1;
            figures.countBulk(periodNs == 0 ? data.length : 0);
            latestArrived = serial;
        }
    }

    /** An unconfirmed request to a group is answered by each member; the first answer counts. */
    private final class Confirmation implements Consumer<AppStatus> {
        private final int serial;
        private boolean done;

        Confirmation(int serial) {
            this.serial = serial;
        }

        @Override
        public void accept(AppStatus status) {
            if (!done) {
                done = true;
                unconfirmed--;
                if (way.service.isAcknowledged()) {
                    figures.acknowledgedSent++;
                    figures.acknowledgedDelivered += status == AppStatus.SUCCESS
                                    && (way == Way.PULL || bus.world().isLive() || arrived.get(serial))
                            ? 1
                            : 0;
                }
            }
        }
    }
}
