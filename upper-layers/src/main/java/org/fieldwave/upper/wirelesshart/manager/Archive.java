package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ADD_LINK;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wirelesshart.link.ChannelMap;
import org.fieldwave.upper.scheduling.Cell;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.SessionKeys;

/**
 * The manager's state in a store: a record for the network and one for each member. A record is written before any
 * packet that depends on it is sent, so a kill at any moment repeats no nonce and forgets no link. A kill between two
 * records leaves them at odds at worst, and loading keeps only what both ends agree on.
 */
final class Archive {
    private static final String NETWORK = "network";
    private static final String MEMBER = "member-";

    /** What a member's record says of others, to be checked once all are read. */
    private record Relations(
            Member member, List<Booking> bookings, List<Integer> parents, Map<Integer, Integer> levels) {}

    private final StateStore store;
    private final NetworkState network;
    private final Mesh mesh;

    /** Loads the network of this epoch, or starts a new one in which every former member is gone. */
    Archive(StateStore store, long epoch, ManagerConfig config, RandomGenerator random) {
        this.store = store;
        Optional<NetworkState> stored =
                store.read(NETWORK).map(RecordReader::new).map(Archive::readNetwork);
        network = stored.filter(each -> each.epoch == epoch)
                .orElseGet(() -> NetworkState.fresh(
                        epoch, config, stored.map(each -> each.policy).orElseGet(NetworkState.Policy::new), random));
        mesh = new Mesh(network.channels);
        saveNetwork();
        List<Relations> all = new ArrayList<>();
        for (String name : store.names(MEMBER)) {
            readMember(new RecordReader(store.read(name).orElseThrow())).ifPresent(all::add);
        }
        all.forEach(this::restoreBookings);
        all.forEach(this::restoreGraph);
        mesh.present().forEach(this::keepUnbookedLinks);
    }

    NetworkState network() {
        return network;
    }

    Mesh mesh() {
        return mesh;
    }

    void saveNetwork() {
        RecordWriter out = new RecordWriter();
        out.wide(network.epoch).number(network.networkId).number(network.channels.bits());
        out.key(network.key).session(network.broadcasts).key(network.gatewayBroadcastKey);
        NetworkState.Policy policy = network.policy;
        out.number(policy.networkId.orElse(-1)).optional(policy.channels, map -> out.number(map.bits()));
        out.text(policy.tag)
                .text(policy.accessMode.name())
                .list(policy.whitelist, out::wide)
                .list(policy.blacklist, out::wide);
        out.number(policy.constraintFlags).number(policy.requestsPer10s);
        out.optional(network.nextKey, out::key).wide(network.keyChangeAsn);
        store.write(NETWORK, out.toByteArray());
    }

    void saveChanges() {
        List.copyOf(mesh.unsaved).forEach(this::save);
    }

    void save(Member member) {
        RecordWriter out = new RecordWriter();
        out.wide(member.uniqueId)
                .number(member.nickname)
                .flag(member.accessPoint)
                .text(member.tag);
        out.number(member.flags).wide(member.joinCounter).number(member.joins);
        out.wide(network.epoch)
                .text(member.phase.name())
                .number(member.proxy)
                .number(member.maxLinks)
                .number(member.sequence);
        out.optional(
                Optional.ofNullable(member.keys),
                keys -> out.session(keys.withManager.current())
                        .key(keys.withGateway)
                        .wide(keys.firstBroadcast)
                        .optional(keys.withManager.expected(), out::session));
        out.octets(member.phase == Member.Phase.ADMITTED ? member.joinResponse : new byte[0]);
        out.list(member.held, out::command);
        out.list(member.pending, change -> out.text(change.kind().name()).command(change.entry()));
        out.list(
                member.services.values(),
                service -> out.number(service.id)
                        .text(service.domain.name())
                        .wide(service.period.toNanos())
                        .flag(service.granted)
                        .list(service.paths, path -> out.list(path, out::number)));
        out.list(member.bookings, booking -> write(out, booking));
        out.list(mesh.graph.parents(member.nickname), out::number);
        out.list(
                mesh.topology.neighbors(member.nickname).entrySet(),
                level -> out.number(level.getKey()).number(level.getValue()));
        store.write(MEMBER + Octets.hex(member.uniqueId, 5), out.toByteArray());
        mesh.unsaved.remove(member);
    }

    private static NetworkState readNetwork(RecordReader in) {
        NetworkState.Policy policy = new NetworkState.Policy();
        NetworkState state = new NetworkState(
                in.wide(), in.number(), new ChannelMap(in.number()), in.key(), in.session(), in.key(), policy);
        policy.networkId = IntStream.of(in.number()).filter(id -> id >= 0).findFirst();
        policy.channels = in.optional(() -> new ChannelMap(in.number()));
        policy.tag = in.text();
        policy.accessMode = Codes.AccessMode.valueOf(in.text());
        policy.whitelist.addAll(in.list(in::wide));
        policy.blacklist.addAll(in.list(in::wide));
        policy.constraintFlags = in.number();
        policy.requestsPer10s = IntStream.of(in.number())
                .filter(count -> count > 0)
                .findFirst()
                .orElse(NetworkState.DEFAULT_REQUESTS_PER_10_S);
        state.nextKey = in.optional(in::key);
        state.keyChangeAsn = in.wide();
        return state;
    }

    /** Empty for a member that is not present. */
    private Optional<Relations> readMember(RecordReader in) {
        Member member = new Member(in.wide(), in.number(), in.flag());
        member.tag = in.text();
        member.flags = in.number();
        member.joinCounter = in.wide();
        member.joins = in.number();
        mesh.add(member);
        boolean current = in.wide() == network.epoch;
        Member.Phase phase = Member.Phase.valueOf(in.text());
        if (!current || phase == Member.Phase.GONE) {
            return Optional.empty();
        }
        member.phase = phase;
        member.proxy = in.number();
        member.maxLinks = in.number();
        member.sequence = in.number();
        member.keys = in.optional(() -> readKeys(in)).orElse(null);
        member.joinResponse = in.octets();
        member.held.addAll(in.list(in::command));
        member.maintained = member.held.contains(CommonSuperframes.maintenanceSuperframe(true));
        member.pending = in.list(() -> new Member.Change(Member.Change.Kind.valueOf(in.text()), in.command()));
        in.list(() -> readService(in)).forEach(service -> member.services.put(service.id, service));
        List<Booking> bookings = in.list(() -> readBooking(in, member.nickname));
        List<Integer> parents = in.list(in::number);
        Map<Integer, Integer> levels = new TreeMap<>();
        in.list(() -> Map.entry(in.number(), in.number()))
                .forEach(level -> levels.put(level.getKey(), level.getValue()));
        return Optional.of(new Relations(member, bookings, parents, levels));
    }

    private static Member.Keys readKeys(RecordReader in) {
        Member.Keys keys = new Member.Keys(new SessionKeys(in.session()), in.key(), in.wide());
        in.optional(in::session).ifPresent(keys.withManager::expect);
        return keys;
    }

    private static Service readService(RecordReader in) {
        Service service = new Service(in.number(), Codes.Domain.valueOf(in.text()), Duration.ofNanos(in.wide()));
        service.granted = in.flag();
        service.paths = in.list(() -> in.list(in::number));
        return service;
    }

    private static void write(RecordWriter out, Booking booking) {
        Cell cell = booking.cell;
        out.number(cell.period())
                .number(cell.slot())
                .number(cell.channelOffset())
                .number(cell.sender())
                .number(cell.receiver());
        out.text(booking.purpose.name()).number(booking.serviceId).flag(booking.retired);
    }

    private static Booking readBooking(RecordReader in, int owner) {
        Cell cell = new Cell(in.number(), in.number(), in.number(), in.number(), in.number());
        Booking booking = new Booking(cell, Booking.Purpose.valueOf(in.text()), owner, in.number());
        booking.retired = in.flag();
        return booking;
    }

    private void restoreBookings(Relations stored) {
        for (Booking booking : stored.bookings) {
            if (booking.ends().stream().allMatch(end -> mesh.find(end).isPresent())) {
                mesh.plan.occupy(booking.cell);
                mesh.book(booking);
            }
        }
        stored.levels.forEach((other, levelDbm) ->
                mesh.find(other).ifPresent(_ -> mesh.topology.connect(stored.member.nickname, other, levelDbm)));
    }

    private void restoreGraph(Relations stored) {
        Member member = stored.member;
        if (member.accessPoint) {
            mesh.graph.addRoot(member.nickname);
        }
        Set<Integer> below = mesh.graph.descendants(member.nickname);
        mesh.graph.setParents(
                member.nickname,
                stored.parents.stream()
                        .filter(parent -> mesh.find(parent).isPresent() && !below.contains(parent))
                        .toList());
    }

    /** Links that were about to be deleted must not have their cells given away first. */
    private void keepUnbookedLinks(Member member) {
        Set<Command> links = new LinkedHashSet<>(member.held);
        member.pending.forEach(change -> links.add(change.entry()));
        links.removeIf(entry -> entry.type() != ADD_LINK);
        mesh.bookingsAt(member.nickname).forEach(booking -> links.remove(booking.linkAt(member.nickname)));
        for (Command link : links) {
            Values fields = link.values().orElseThrow();
            if (fields.get(Field.SUPERFRAME) < CommonSuperframes.MAINTENANCE
                    && fields.get(Field.LINK_KIND) != Codes.LinkKind.DISCOVERY) {
                Cell cell = new Cell(
                        Booking.periodOf(fields.get(Field.SUPERFRAME)),
                        fields.get(Field.SLOT),
                        fields.get(Field.CHANNEL_OFFSET),
                        member.nickname,
                        member.nickname);
                mesh.plan.occupy(cell);
                mesh.keepUntilDeleted(cell, Map.of(member.nickname, link));
            }
        }
    }
}
