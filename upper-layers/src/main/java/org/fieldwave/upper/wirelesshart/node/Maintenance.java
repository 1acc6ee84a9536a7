package org.fieldwave.upper.wirelesshart.node;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.mac.wirelesshart.link.LinkType;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.network.CommandTable;

/** The direct connection of a handheld and a device on the maintenance superframe (10.4), from either end. */
final class Maintenance {
    private static final long SECOND_NS = 1_000_000_000;
    /** A device gives the superframe up when its handheld has been silent for this long. */
    private static final long SILENCE_NS = 120 * SECOND_NS;
    /** Lets the last response go first. */
    private static final long PARTING_NS = 5 * SECOND_NS;

    private static final long LONGEST_SEARCH_NS = 300 * SECOND_NS;

    private final Host host;
    private final Router router;
    private final DeviceTransport transport;
    private final Timer silence;
    private final Timer searchEnd;
    private final Timer handOver;
    private Optional<Consumer<Boolean>> seeker = Optional.empty();
    private boolean visited;

    Maintenance(Host host, Router router, DeviceTransport transport) {
        this.host = host;
        this.router = router;
        this.transport = transport;
        silence = host.newTimer(() -> askManager(false));
        searchEnd = host.newTimer(() -> endSearch(false));
        handOver = host.newTimer(this::takeUpSuperframe);
        router.commands.attempt(CommandType.WRITE_HANDHELD_MODE, CommandTable.Access.ANY_PEER, this::switchMode);
    }

    /** As a handheld: gets a session with the device, leaves the mesh, and listens for the device's advertisement. */
    void visit(int nickname, Consumer<Boolean> found) {
        seeker = Optional.of(found);
        transport.openSession(nickname, opened -> {
            if (opened) {
                router.reports.stop();
                router.link.seek(nickname);
                searchEnd.wakeAt(host.nowNs() + LONGEST_SEARCH_NS);
            } else {
                endSearch(false);
            }
        });
    }

    /** Takes the news that an advertiser's join links are being followed, and tells whether that was for a visit. */
    boolean onSynchronized() {
        boolean seeking = seeker.isPresent();
        if (seeking) {
            endSearch(true);
            handOver.wakeAt(host.nowNs() + SECOND_NS / 4);
        }
        return seeking;
    }

    /** As a device: a handheld has spoken. */
    void onHandheldHeard() {
        if (visited) {
            silence.wakeAt(host.nowNs() + SILENCE_NS);
        }
    }

    /** The node has left the network. */
    void clear() {
        visited = false;
        silence.cancel();
        handOver.cancel();
        endSearch(false);
    }

    private void endSearch(boolean found) {
        Optional<Consumer<Boolean>> waiting = seeker;
        seeker = Optional.empty();
        searchEnd.cancel();
        waiting.ifPresent(each -> each.accept(found));
    }

    /** The first request goes on the device's join link. From then on the handheld keeps to the maintenance superframe. */
    private void takeUpSuperframe() {
        if (router.link.engine().queue().size() > 0) {
            handOver.wakeAt(host.nowNs() + SECOND_NS / 4);
            return;
        }
        router.link.removeLinks(link -> link.type() == LinkType.JOIN && link.transmits());
        router.schedule.handheldSuperframe().ifPresent(own -> router.link.putSuperframe(own.id(), own.slots(), true));
    }

    /** Command 807. The response waits in the queue until the manager has turned the superframe on. */
    private int switchMode(Values values) {
        if (router.schedule
                .handheldSuperframe()
                .filter(own -> own.id() == values.get(Field.SUPERFRAME))
                .isEmpty()) {
            return ResponseCode.INVALID_SELECTION;
        }
        visited = (values.get(Field.SUPERFRAME_FLAGS) & Codes.SUPERFRAME_ACTIVE) != 0;
        silence.wakeAt(host.nowNs() + (visited ? SILENCE_NS : PARTING_NS));
        if (visited) {
            askManager(true);
        }
        return ResponseCode.SUCCESS;
    }

    private void askManager(boolean active) {
        visited = active;
        router.schedule
                .handheldSuperframe()
                .ifPresent(own -> transport.request(Address.MANAGER, List.of(modeRequest(own.id(), active)), _ -> {}));
    }

    private static Command modeRequest(int superframeId, boolean active) {
        return CommandType.WRITE_HANDHELD_MODE.request(Values.of(Field.SUPERFRAME, superframeId)
                .set(Field.SUPERFRAME_FLAGS, Codes.SUPERFRAME_HANDHELD | (active ? Codes.SUPERFRAME_ACTIVE : 0)));
    }
}
