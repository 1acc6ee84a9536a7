package org.fieldwave.upper.wirelesshart.manager;

import static org.fieldwave.upper.wirelesshart.command.CommandType.ALARM_SOURCE_ROUTE_FAILED;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.dsp.Quantities;
import org.fieldwave.mac.wirelesshart.frame.Address;
import org.fieldwave.upper.wirelesshart.command.Codes;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;

/** What members tell the manager and ask of it: reports, alarms, and requests for services and sessions. */
final class Inbox {
    private static final int SERVICE_DENIED = 65;
    private static final int MOST_SERVICES = 16;

    /** A path is given up when this share of at least this many tries has failed between two health reports. */
    private static final double BAD_PATH_FAILURES = 0.85;

    private static final int TRIES_TO_JUDGE = 50;

    /** What such a path is taken to be, so that any other is preferred. */
    private static final int BAD_PATH_DBM = -105;

    private final Mesh mesh;
    private final Planner planner;
    private final Security security;
    private final Consumer<String> notes;

    Inbox(Mesh mesh, Planner planner, Security security, Consumer<String> notes) {
        this.mesh = mesh;
        this.planner = planner;
        this.security = security;
        this.notes = notes;
    }

    void onReport(Member member, Command report) {
        report.values().filter(_ -> member.isPresent()).ifPresent(fields -> {
            switch (report.type()) {
                case REPORT_DEVICE_HEALTH -> member.health = fields;
                case REPORT_SIGNAL_LEVELS -> onLevels(member, fields.entries());
                case REPORT_NEIGHBOUR_HEALTH -> {
                    member.neighbourHealth = fields.entries();
                    onLevels(member, fields.entries());
                }
                case ALARM_PATH_DOWN, ALARM_SOURCE_ROUTE_FAILED ->
                    mesh.find(fields.get(Field.NEIGHBOUR)).ifPresent(other -> onPathDown(member, other));
                case ALARM_TRANSPORT_FAILED -> mesh.find(fields.get(Field.PEER)).ifPresent(this::probe);
                case ALARM_GRAPH_ROUTE_FAILED -> planner.reviewSoon();
                default -> {}
            }
        });
    }

    /** A session is granted only once the other device has it, or the first packet to it would be lost. */
    void answer(Member device, Command request, Consumer<Command> reply) {
        Command response = decide(device, request);
        Optional<Member> peer = response.values()
                .filter(_ -> response.type() == CommandType.REQUEST_SESSION)
                .flatMap(fields -> mesh.find(fields.get(Field.PEER)));
        peer.ifPresentOrElse(
                other -> other.afterErrands.add(() -> reply.accept(response)), () -> reply.accept(response));
    }

    private Command decide(Member device, Command request) {
        return switch (request.type()) {
            case REQUEST_SERVICE -> request.answer(fields -> requestService(device, request, fields));
            case DELETE_SERVICE ->
                request.answer(fields -> {
                    planner.removeService(device, fields.get(Field.SERVICE));
                    return request.reply(
                            fields.set(Field.ENTRIES_LEFT, Math.max(0, MOST_SERVICES - device.services.size())));
                });
            case WRITE_HANDHELD_MODE -> request.answer(fields -> switchMaintenance(device, request, fields));
            case REQUEST_SESSION -> request.answer(fields -> requestSession(device, request, fields));
            default -> request.refuse(ResponseCode.NOT_IMPLEMENTED);
        };
    }

    /** Asks a device something harmless. If it does not answer, it is dropped. */
    void probe(Member member) {
        if (!member.accessPoint && !member.suspect && member.isPresent()) {
            member.suspect = true;
            member.errands.add(CommandType.READ_NICKNAME.request());
            mesh.stale.add(member);
        }
    }

    /** Books a service, or tells the user why not. */
    boolean addService(Member device, Service service) {
        Optional<String> refusal = planner.addService(device, service);
        refusal.ifPresent(reason -> notes.accept("refused a packet every "
                + Quantities.formatSeconds(service.period.toNanos() / 1e9)
                + (service.id == Service.FROM_GATEWAY ? " to " : " from ") + device.tag + ": " + reason
                + "; lengthen the period, or add an access point"));
        return refusal.isEmpty();
    }

    private void onLevels(Member member, List<Values> neighbours) {
        boolean news = false;
        for (Values each : neighbours) {
            int sent = each.find(Field.SENT).orElse(0);
            boolean bad = sent >= TRIES_TO_JUDGE && each.find(Field.FAILED).orElse(0) > BAD_PATH_FAILURES * sent;
            int levelDbm = bad ? BAD_PATH_DBM : each.get(Field.RSL_DBM);
            int other = each.get(Field.NEIGHBOUR);
            if (levelDbm >= BAD_PATH_DBM && mesh.find(other).isPresent()) {
                news |= mesh.topology.isNews(member.nickname, other, levelDbm);
                mesh.topology.connect(member.nickname, other, levelDbm);
            }
        }
        if (news) {
            planner.onNews(member);
        }
    }

    /** An alarm about a device that is joining stems from its last life. If it falls silent again, its transaction fails. */
    private void onPathDown(Member reporter, Member other) {
        if (other.isOperational() && planner.cut(reporter, other)) {
            probe(other);
        }
    }

    /** The answer is "delayed" until the links are in place; the service is then written to the device. */
    private Command requestService(Member device, Command request, Values fields) {
        Service asked = new Service(fields.get(Field.SERVICE), fields.get(Field.DOMAIN), fields.get(Field.PERIOD));
        Service held = device.services.get(asked.id);
        if (asked.id >= Service.FROM_GATEWAY || fields.get(Field.PEER) != Address.GATEWAY) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        if (held != null && held.entry().equals(asked.entry())) {
            return held.granted ? request.reply(held.fields()) : request.refuse(ResponseCode.DELAY_RUNNING);
        }
        if ((held == null && device.services.size() >= MOST_SERVICES) || !addService(device, asked)) {
            return request.refuse(SERVICE_DENIED);
        }
        asked.granted = !asked.needsCells();
        return asked.granted ? request.reply(asked.fields()) : request.refuse(ResponseCode.DELAY_STARTED);
    }

    private Command switchMaintenance(Member device, Command request, Values fields) {
        if (fields.get(Field.SUPERFRAME) != CommonSuperframes.MAINTENANCE) {
            return request.refuse(ResponseCode.INVALID_SELECTION);
        }
        device.maintained = (fields.get(Field.SUPERFRAME_FLAGS) & Codes.SUPERFRAME_ACTIVE) != 0;
        mesh.stale.add(device);
        return request.reply(fields);
    }

    private Command requestSession(Member asker, Command request, Values fields) {
        if (!asker.isHandheld()) {
            return request.refuse(ResponseCode.ACCESS_RESTRICTED);
        }
        return mesh.find(fields.get(Field.PEER))
                .filter(device -> device.isOperationalDevice() && !device.isHandheld())
                .map(device -> request.reply(security.openSession(asker, device)))
                .orElseGet(() -> request.refuse(ResponseCode.INVALID_SELECTION));
    }
}
