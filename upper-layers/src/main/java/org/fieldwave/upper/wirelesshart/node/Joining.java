package org.fieldwave.upper.wirelesshart.node;

import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_JOIN_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_JOIN_STATUS;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NETWORK_ID;
import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_NETWORK_TAG;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_JOIN_KEY;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_JOIN_MODE;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_ID;
import static org.fieldwave.upper.wirelesshart.command.CommandType.WRITE_NETWORK_TAG;
import static org.fieldwave.upper.wirelesshart.network.CommandTable.Access.MAINTENANCE_PORT;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Priority;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.mac.wirelesshart.link.Neighbour;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.network.CommandTable;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** A device's way into the network: search, ask, wait to be configured; and start again whenever that stalls. */
final class Joining {
    private static final int RETRIES = 5;
    private static final long LEAST_PATIENCE_NS = 30_000_000_000L;
    private static final int PATIENCE_CYCLES = 40;

    /** Being configured takes several exchanges. */
    private static final int CONFIGURING_PATIENCE = 6;

    /** With the answers to commands 0 and 20, no more fit the frame. */
    private static final int NEIGHBOURS_IN_REQUEST = 2;

    private static final int TTL = 249;
    private static final int JOIN_AT_ONCE = 1;

    private final Host host;
    private final Router router;
    private final LinkLayer link;
    private final StateStore store;
    private final Provisioning given;
    private final ChannelMap searchChannels;
    private final Supplier<List<Command>> identity;
    private final Runnable restart;
    private final Timer timer;
    private Provisioning provisioning;
    private Codes.WirelessMode mode = Codes.WirelessMode.IDLE;
    private int joinMode = JOIN_AT_ONCE;
    private String networkTag = "";
    private int proxy;
    private int graphId;
    private long patienceNs = LEAST_PATIENCE_NS;
    private long searchStartNs;
    private int attempts;

    Joining(Host host, Router router, DeviceNode.Config config, Supplier<List<Command>> identity, Runnable restart) {
        this.host = host;
        this.router = router;
        link = router.link;
        store = config.store();
        given = config.provisioning();
        searchChannels = config.searchChannels();
        this.identity = identity;
        this.restart = restart;
        provisioning = given.orStored(store);
        timer = host.newTimer(this::onTimeout);
        addTo(router.commands);
    }

    Codes.WirelessMode mode() {
        return mode;
    }

    /** The graph on which to reach the manager until it has written a route. */
    int graphId() {
        return graphId;
    }

    void search() {
        if (joinMode == 0) {
            halt(Codes.WirelessMode.IDLE);
            return;
        }
        timer.cancel();
        mode = Codes.WirelessMode.ACTIVE_SEARCH;
        attempts = 0;
        searchStartNs = host.nowNs();
        link.search(provisioning.networkId(), searchChannels);
    }

    void halt(Codes.WirelessMode silent) {
        timer.cancel();
        mode = silent;
        link.reset();
    }

    void onSynchronized(int advertiser, Advertisement advertisement) {
        mode = Codes.WirelessMode.NEGOTIATING;
        proxy = advertiser;
        graphId = advertisement.graphId();
        patienceNs = Math.max(LEAST_PATIENCE_NS, PATIENCE_CYCLES * LinkLayer.longestCycleNs(advertisement));
        link.settings().pathFailureNs = patienceNs;
        request();
    }

    /** The manager's answer to the latest request, which comes under that request's counter. */
    Optional<Tpdu> openResponse(Npdu packet) {
        boolean awaited = mode == Codes.WirelessMode.NEGOTIATING
                && packet.source() == Address.MANAGER
                && packet.destination() == link.keys().eui64()
                && packet.counter() == provisioning.joinCounter();
        return awaited
                ? packet.open(new Ccm(provisioning.joinKey()), packet.counter()).flatMap(Tpdu::parse)
                : Optional.empty();
    }

    void onAdmitted() {
        mode = Codes.WirelessMode.QUARANTINED;
        timer.wakeAt(host.nowNs() + CONFIGURING_PATIENCE * patienceNs);
    }

    void onOperational() {
        mode = Codes.WirelessMode.OPERATIONAL;
        timer.cancel();
    }

    /** A poor proxy is not asked again, for better ones may have joined since. */
    private void onTimeout() {
        Neighbour asked = link.neighbours().find(proxy);
        if (mode == Codes.WirelessMode.NEGOTIATING && attempts <= RETRIES && asked != null && !asked.isPoor()) {
            request();
        } else {
            restart.run();
        }
    }

    /** The manager answers through the first neighbour that is named. */
    private void request() {
        attempts++;
        keep(provisioning.withCounter(provisioning.joinCounter() + 1));
        List<Neighbour> heard = link.neighbours().all().stream()
                .sorted(Comparator.comparingInt(
                        each -> each.nickname() == proxy ? Integer.MIN_VALUE : -each.levelDbm()))
                .limit(NEIGHBOURS_IN_REQUEST)
                .toList();
        List<Command> commands = new ArrayList<>(identity.get());
        commands.add(Reports.list(CommandType.REPORT_SIGNAL_LEVELS, heard));
        NpduHeader header = new NpduHeader(
                TTL,
                (int) (link.engine().asn() & 0xFFFF),
                graphId,
                Address.MANAGER,
                link.keys().eui64(),
                Npdu.NO_PROXY,
                List.of(),
                KeyKind.JOIN);
        byte[] tpdu = new Tpdu(false, true, false, 0, 0, 0, commands).toByteArray();
        link.engine().queue().abandon(_ -> true);
        router.forwarder.send(
                header.seal(new Ccm(provisioning.joinKey()), provisioning.joinCounter(), tpdu), Priority.NORMAL);
        timer.wakeAt(host.nowNs() + patienceNs + host.random().nextLong(patienceNs / 2));
    }

    private void keep(Provisioning changed) {
        changed.save(store, given);
        provisioning = changed;
    }

    private void provision(int networkId, Key joinKey) {
        keep(new Provisioning(networkId, joinKey, provisioning.joinCounter()));
        if (mode == Codes.WirelessMode.ACTIVE_SEARCH || mode == Codes.WirelessMode.NEGOTIATING) {
            search();
        }
    }

    private void addTo(CommandTable table) {
        table.write(
                WRITE_JOIN_KEY, MAINTENANCE_PORT, values -> provision(provisioning.networkId(), values.get(Field.KEY)));
        table.write(
                WRITE_NETWORK_ID,
                MAINTENANCE_PORT,
                values -> provision(values.get(Field.NETWORK_ID), provisioning.joinKey()));
        table.read(READ_NETWORK_ID, values -> values.set(Field.NETWORK_ID, provisioning.networkId()));
        table.write(WRITE_NETWORK_TAG, MAINTENANCE_PORT, values -> networkTag = values.get(Field.NETWORK_TAG));
        table.read(READ_NETWORK_TAG, values -> values.set(Field.NETWORK_TAG, networkTag));
        table.writeNumber(WRITE_JOIN_MODE, MAINTENANCE_PORT, Field.JOIN_MODE, 0, 2, code -> {
            joinMode = code;
            if (mode == Codes.WirelessMode.IDLE || mode == Codes.WirelessMode.ACTIVE_SEARCH) {
                search();
            }
        });
        table.read(
                READ_JOIN_MODE, values -> values.set(Field.JOIN_MODE, joinMode).set(Field.SHED_TIME, Duration.ZERO));
        table.read(
                READ_JOIN_STATUS,
                values -> values.set(Field.WIRELESS_MODE, mode)
                        .set(Field.JOIN_STATUS, statusFlags())
                        .set(Field.NEIGHBOURS, Math.min(link.neighbours().all().size(), 0xFF))
                        .set(Field.ADVERTISEMENTS, Math.min(link.advertisementsHeard(), 0xFF))
                        .set(Field.JOIN_ATTEMPTS, attempts)
                        .set(Field.RETRY_TIME, Duration.ofNanos(patienceNs))
                        .set(
                                Field.SEARCH_TIME,
                                Duration.ofNanos(
                                        mode == Codes.WirelessMode.ACTIVE_SEARCH ? host.nowNs() - searchStartNs : 0)));
    }

    /** From bit 0: four of hearing the network, requested, retrying, failed, authenticated, joined, negotiating, normal. */
    private int statusFlags() {
        return switch (mode) {
            case NEGOTIATING -> attempts > 1 ? 0x03F : 0x01F;
            case QUARANTINED -> 0x39F;
            case OPERATIONAL -> 0x59F;
            case IDLE, ACTIVE_SEARCH, PASSIVE_SEARCH, SUSPENDED -> 0;
        };
    }
}
