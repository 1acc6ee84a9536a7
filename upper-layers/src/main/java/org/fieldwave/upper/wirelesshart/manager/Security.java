package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.READ_LONG_TAG;
import static org.fieldwave.upper.wirelesshart.command.CommandType.REPORT_SIGNAL_LEVELS;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.LinkLayer;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.Backbone;
import org.fieldwave.upper.wirelesshart.network.Session;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;
import org.fieldwave.upper.wirelesshart.packet.KeyKind;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** The security manager (9.3.5): who is admitted, and every key's making and changing. */
final class Security {
    private static final int MOST_MEMBERS = 4000;
    /** Time for the next network key to reach every device, in management periods and at least. */
    private static final int KEY_NOTICE_PERIODS = 200;

    private static final int LEAST_KEY_NOTICE_SLOTS = 6000;

    /** For how long a device advertises at every chance, so that a handheld finds it soon. */
    private static final Duration AWAITING_HANDHELD = Duration.ofMinutes(5);

    private final RandomGenerator random;
    private final ManagerConfig config;
    private final Archive archive;
    private final Mesh mesh;
    private final NetworkState network;
    private final Planner planner;
    private final Courier courier;
    private final Backbone.GatewayEnd gateway;

    Security(
            RandomGenerator random,
            ManagerConfig config,
            Archive archive,
            Planner planner,
            Courier courier,
            Backbone.GatewayEnd gateway) {
        this.random = random;
        this.config = config;
        this.archive = archive;
        mesh = archive.mesh();
        network = archive.network();
        this.planner = planner;
        this.courier = courier;
        this.gateway = gateway;
    }

    /** Admits the sender of a join request if it may join. Returns false for a request that is forged or forbidden. */
    boolean onJoinRequest(Npdu packet) {
        long uniqueId = Address.uniqueId(packet.source());
        Ccm joinKey = new Ccm(config.joinKeys().apply(uniqueId));
        Optional<Tpdu> request = packet.open(joinKey, packet.counter()).flatMap(Tpdu::parse);
        Optional<Member> known = mesh.withId(uniqueId);
        if (request.isEmpty()
                || !network.policy.admits(uniqueId, known.isPresent())
                || known.map(member -> member.accessPoint).orElse(mesh.size() >= MOST_MEMBERS)) {
            return false;
        }
        Member device = mesh.enrol(uniqueId, false);
        if (packet.counter() > device.joinCounter) {
            device.joinCounter = packet.counter();
            planner.drop(device);
            archive.save(device);
            admit(device, packet.source(), joinKey, request.get().commands());
        }
        return true;
    }

    /** Starts a change of every key when one is due, and ends it when its slot has come. */
    void changeKeysIfDue(long asn) {
        long ageNs = (asn - network.keyChangeAsn) * LinkLayer.SLOT_NS;
        if (network.nextKey.isPresent() && ageNs >= 0) {
            network.key = network.nextKey.get();
            network.nextKey = Optional.empty();
            archive.saveNetwork();
        } else if (network.nextKey.isEmpty()
                && config.keyLifetime().filter(life -> ageNs >= life.toNanos()).isPresent()) {
            startKeyChange(asn);
        }
    }

    /** Gives a handheld and a device a key, and returns the handheld's half (command 823). */
    Values openSession(Member handheld, Member device) {
        Key key = Key.random(random);
        device.errands.add(Entries.deleteSession(handheld.nickname));
        device.errands.add(Entries.session(Codes.SessionType.UNICAST, handheld.nickname, handheld.uniqueId, 0, key));
        device.errands.add(CommandType.REQUEST_ADVERTISING.request(Values.of(Field.SHED_TIME, AWAITING_HANDHELD)));
        mesh.stale.add(device);
        return Values.of(Field.PEER, device.nickname)
                .set(Field.PEER_COUNTER, 0L)
                .set(Field.KEY, key);
    }

    /** A gateway that has restarted has lost its counters, so its session with a device starts again under a new key. */
    void renewGatewaySession(Member device) {
        device.keys().withGateway = Key.random(random);
        device.errands.add(Entries.deleteSession(Address.GATEWAY));
        mesh.changed(device);
        gateway.expectKey(device.asJoined(), device.keys().withGateway);
    }

    private void admit(Member device, long eui64, Ccm joinKey, List<Command> reports) {
        List<Values> heard = fieldsOf(reports, REPORT_SIGNAL_LEVELS)
                .flatMap(fields -> fields.entries().stream())
                .toList();
        Optional<Member> proxy = heard.stream()
                .flatMap(each -> mesh.find(each.get(Field.NEIGHBOUR)).stream())
                .findFirst();
        if (proxy.isEmpty() || !planner.acceptsJoins(proxy.get()) || !planner.attach(device, proxy.get())) {
            return;
        }
        heard.forEach(each -> mesh.find(each.get(Field.NEIGHBOUR))
                .ifPresent(other -> mesh.topology.connect(device.nickname, other.nickname, each.get(Field.RSL_DBM))));
        fieldsOf(reports, READ_LONG_TAG)
                .map(fields -> fields.get(Field.LONG_TAG))
                .filter(tag -> !tag.isBlank())
                .forEach(tag -> device.tag = tag);
        Session session = NetworkState.newSession(random);
        device.keys = new Member.Keys(new SessionKeys(session), Key.random(random), network.broadcasts.ownCounter());
        device.phase = Member.Phase.ADMITTED;
        device.proxy = proxy.get().nickname;
        device.flags |= config.handhelds().contains(device.uniqueId) ? Member.HANDHELD : 0;
        device.joins++;
        device.joinedAsn = gateway.time().nowNs() / LinkLayer.SLOT_NS;
        device.suspect = false;
        gateway.expectKey(device.asJoined(), device.keys().withGateway);

        List<Member.Change> changes = List.of(
                new Member.Change(Member.Change.Kind.ADD, Entries.managerSession(session.key())),
                new Member.Change(Member.Change.Kind.ONCE, Entries.networkKey(network.key)),
                new Member.Change(Member.Change.Kind.ONCE, Entries.nickname(device.nickname)));
        Tpdu response = new Tpdu(
                true,
                false,
                false,
                device.sequence,
                0,
                0,
                changes.stream().map(Member.Change::request).toList());
        device.joinResponse = courier.headerByProxy(proxy.get(), eui64, KeyKind.JOIN)
                .seal(joinKey, device.joinCounter, response.toByteArray());
        // The proxy's new links go first, so that they are in place by the time that the device answers.
        device.pending = changes;
        courier.dispatch();
        courier.begin(device, changes);
    }

    private void startKeyChange(long asn) {
        network.nextKey = Optional.of(Key.random(random));
        network.keyChangeAsn = asn + Math.max(LEAST_KEY_NOTICE_SLOTS, KEY_NOTICE_PERIODS * config.managementSlots());
        network.broadcasts = NetworkState.session(Key.random(random), network.broadcasts.ownCounter(), 0);
        network.gatewayBroadcastKey = Key.random(random);
        archive.saveNetwork();
        for (Member member : mesh.present()) {
            // A device that has not taken up its last keys keeps waiting for those.
            if (!member.accessPoint
                    && member.isOperational()
                    && member.keys().withManager.expected().isEmpty()) {
                member.keys().withManager.expect(NetworkState.newSession(random));
                member.keys().withGateway = Key.random(random);
                gateway.expectKey(member.asJoined(), member.keys().withGateway);
            }
            mesh.changed(member);
        }
    }

    private static Stream<Values> fieldsOf(List<Command> reports, CommandType type) {
        return reports.stream().filter(report -> report.type() == type).flatMap(report -> report.values().stream());
    }
}
