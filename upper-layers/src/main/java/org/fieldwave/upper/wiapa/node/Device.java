package org.fieldwave.upper.wiapa.node;

import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wiapa.link.LinkUser;
import org.fieldwave.mac.wiapa.link.Neighbors;
import org.fieldwave.upper.wiapa.object.AnalogObject;
import org.fieldwave.upper.wiapa.object.Attributes;
import org.fieldwave.upper.wiapa.object.Firmware;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.jspecify.annotations.Nullable;

/** A field, routing or handheld device, from power-up on: it joins, does its duty, and joins again if it is cut off. */
public final class Device {
    /** Without a correction of its clock for so many superframes, it has lost the network. */
    private static final int LOST_SUPERFRAMES = 32;
    /** The time that its last words are given. */
    private static final int FAREWELL_SUPERFRAMES = 3;

    private static final int MAX_POWER = 10;

    private final Layers layers;
    private final DataLink link;
    private final DeviceSpec spec;
    private final Joiner joiner;
    private final Firmware firmware;
    private final Attributes.Kept power;
    private final List<AnalogObject> objects;
    private final Timer departure;

    private @Nullable Duty duty;
    private boolean rejoins;
    private boolean leaving;
    private long joinedNs;
    private long healthDueNs;

    public Device(Layers layers, DeviceSpec spec) {
        this.layers = layers;
        this.spec = spec;
        link = layers.link();
        Attributes attributes = layers.attributes();
        firmware = new Firmware(attributes);
        power = attributes.keep(0, Attribute.POWER_SUPPLY_STATUS, spec.power(), 0, MAX_POWER);
        attributes.showTable(Attribute.VCR_TABLE, () -> duty == null ? List.of() : duty.vcrs());
        objects = spec.objects().stream()
                .map(object ->
                        new AnalogObject(object, attributes, layers.profile().minPeriodMs()))
                .toList();
        joiner = new Joiner(layers, spec, this::onJoined);
        departure = layers.host().newTimer(this::depart);
        layers.endpoint().setServer(this::serve);
        layers.host().every(link.profile().superframeNs(), this::tick);
        joiner.start();
    }

    public boolean isOperational() {
        return duty != null && duty.isOperational();
    }

    /** When it last joined, on its own clock. */
    public long joinedNs() {
        return joinedNs;
    }

    /** Leaves the network of its own accord (6.4.6, 6.5.4), and stays away until its power has been off. */
    public void leave() {
        if (duty == null) {
            end(false);
        } else if (!leaving) {
            leaving = true;
            layers.endpoint().command(superior(), new Message.Leave(link.address()), _ -> end(false));
        }
    }

    private void onJoined(AssociationRequest.Role role) {
        joinedNs = layers.host().nowNs();
        assume(
                switch (role) {
                    case ROUTER -> new ClusterHead(layers);
                    case REDUNDANT_HEAD -> new RedundantHead(layers, this::takeOver, () -> end(true));
                    case FIELD, HANDHELD -> new Member(layers, objects, spec.guaranteedSlot(), () -> end(true));
                });
    }

    private void takeOver(Message.Mirror state) {
        layers.endpoint().reset();
        link.takeOver();
        assume(new ClusterHead(layers).restore(state));
    }

    private void assume(Duty next) {
        duty = next;
        link.setUser(next);
        healthDueNs = layers.host().nowNs();
    }

    private int superior() {
        return Address.isHead(link.address()) ? Address.GATEWAY : Address.headOf(link.address());
    }

    private void tick() {
        if (duty != null && link.correctedAsn() < link.superframesAgo(LOST_SUPERFRAMES)) {
            end(!leaving);
        }
        Duty present = duty;
        if (present != null) {
            if (layers.host().nowNs() >= healthDueNs) {
                reportHealth(present);
            }
            present.tick();
        }
    }

    /** A superior that does not answer, or does not know the device, has let it go. */
    private void reportHealth(Duty present) {
        healthDueNs = layers.host().nowNs() + layers.profile().healthPeriodNs();
        List<Neighbors.Report> heads = link.neighbors().reports(link.superframesAgo(Router.SILENT_SUPERFRAMES)).stream()
                .filter(neighbor -> Address.isHead(neighbor.address()))
                .toList();
        List<Message.Health.Supply> members = present.members().stream()
                .map(member -> new Message.Health.Supply(Address.member(member.address()), member.power()))
                .toList();
        var health = new Message.Health(spec.eui64(), (int) power.get(), link.beaconChannel(), heads, members);
        layers.endpoint().command(superior(), health, known -> {
            if (!known && present.equals(duty) && !leaving) {
                end(true);
            }
        });
    }

    private void serve(int source, Message message, Consumer<Message.Response> reply) {
        if (duty == null || layers.serveAttributes(message, reply)) {
            return;
        }
        if (source != Address.GATEWAY && source != superior()) {
            duty.serve(source, message, reply);
            return;
        }
        switch (message) {
            case Message.FirmwareBegin begin -> reply.accept(firmware.begin(begin));
            case Message.FirmwareBlock block -> reply.accept(firmware.take(block));
            case Message.FirmwareActivate _ -> reply.accept(firmware.activate());
            case Message.Dismiss(long eui64, boolean rejoin)
            when eui64 == spec.eui64() || eui64 == 0 -> {
                if (eui64 != 0) {
                    reply.accept(Message.Outcome.DONE);
                }
                if (rejoin) {
                    end(true);
                } else {
                    leave();
                }
            }
            default -> duty.serve(source, message, reply);
        }
    }

    private void end(boolean thenRejoin) {
        rejoins = thenRejoin;
        joiner.stop();
        link.setUser(new LinkUser() {});
        if (duty != null) {
            duty.stop();
            duty = null;
        }
        departure.wakeAt(
                layers.host().nowNs() + FAREWELL_SUPERFRAMES * link.profile().superframeNs());
    }

    private void depart() {
        leaving = false;
        layers.endpoint().reset();
        link.leave();
        if (rejoins) {
            joiner.start();
        }
    }
}
