package org.fieldwave.upper.wiapa.manager;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fieldwave.mac.dissect.Value;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.gateway.ProcessValue;
import org.fieldwave.upper.gateway.ValueTable;
import org.fieldwave.upper.wiapa.node.Layers;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Format;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.ObjectKind;
import org.fieldwave.upper.wiapa.packet.Reading;
import org.fieldwave.upper.wiapa.packet.Status;
import org.jspecify.annotations.Nullable;

/** The gateway's application (5.4): it takes aggregates apart, keeps the current values, sinks reports and drives outputs. */
final class DataImage {
    /** More than a source can have on their way, or send again. */
    private static final int REMEMBERED_STAMPS = 128;

    private static final int FIRST_OUTPUT = ObjectKind.ANALOG_OUTPUT.id(1);

    private record Source(String tag, int object) {}

    /** What has come from one object. */
    private static final class History {
        final Set<Integer> stamps = new LinkedHashSet<>();

        @Nullable
        Reading latest;
    }

    private final Layers layers;
    private final Directory directory;
    private final ValueTable table;
    private final Observer observer;
    private final List<GatewaySpec.Subscription> subscriptions;
    private final Map<Source, History> histories = new HashMap<>();

    DataImage(Layers layers, GatewaySpec spec, Directory directory, ValueTable table, Observer observer) {
        this.layers = layers;
        this.directory = directory;
        this.table = table;
        this.observer = observer;
        subscriptions = spec.subscriptions();
    }

    /** The de-aggregation object. */
    void onAggregate(int head, Message.Aggregate aggregate, int hops) {
        int fresh = 0;
        for (Message.Aggregate.Part part : aggregate.parts()) {
            fresh += onPublish(Address.of(Address.cluster(head), part.member()), part.publish()) ? 1 : 0;
        }
        if (fresh > 0) {
            observer.count(Observer.Figure.AGGREGATE_PACKETS, 1);
            observer.count(Observer.Figure.AGGREGATED_VALUES, fresh);
            observer.count(Observer.Figure.AGGREGATION_FRAMES_SAVED, (fresh - 1) * hops);
        }
    }

    /** Returns whether the value was new. */
    boolean onPublish(int member, Message.Publish publish) {
        Directory.Entry device = directory.lastAt(member).orElse(null);
        Message.ObjectList.Item object =
                device == null ? null : objectOf(device, publish.object()).orElse(null);
        Reading reading = Reading.read(publish.data()).orElse(null);
        if (device == null || object == null || reading == null) {
            return false;
        }
        History history = histories.computeIfAbsent(new Source(device.tag(), object.id()), _ -> new History());
        if (!history.stamps.add(reading.stamp())) {
            return false;
        }
        if (history.stamps.size() > REMEMBERED_STAMPS) {
            history.stamps.remove(history.stamps.iterator().next());
        }
        observer.onValue(device.tag(), object.id(), reading.value());
        if (history.latest == null
                || !history.latest.overtook(reading, 4 * layers.profile().lifetimeSlots())) {
            history.latest = reading;
            post(device, object.name(), reading.value(), object.unit());
            republish(device.tag(), object.id(), publish.data());
        }
        return true;
    }

    /** An alarm is shown as a variable beside its object's: 1 above the high limit, -1 below the low one, else 0. */
    Message.ReportAck onReport(int member, Message.Report report) {
        Optional<Directory.Entry> device = directory.lastAt(member);
        Optional<Message.ObjectList.Item> object = device.flatMap(entry -> objectOf(entry, report.object()));
        Optional<Reading> reading = Reading.read(report.data());
        if (object.isEmpty() || reading.isEmpty()) {
            return new Message.ReportAck(report.object(), report.index(), Status.INVALID_PARAMETER);
        }
        int side = report.index() == Attribute.HIGH_LIMIT.index()
                ? 1
                : report.index() == Attribute.LOW_LIMIT.index() ? -1 : 0;
        String state = side > 0 ? "above its high limit" : side < 0 ? "below its low limit" : "within its limits again";
        observer.note(device.get().tag() + " " + new Value.Text(object.get().name()) + " is " + state + ", at "
                + reading.get().value());
        observer.count(Observer.Figure.ALARMS, Math.abs(side));
        post(device.get(), object.get().name() + "_alarm", side, "");
        return new Message.ReportAck(report.object(), report.index(), Status.SUCCESS);
    }

    Optional<Directory.Entry> withOutput(String tag) {
        return directory
                .present(tag)
                .filter(entry -> objectOf(entry, FIRST_OUTPUT).isPresent());
    }

    /** Writes to the device's first output, and tells whether it has one and the value is on its way. */
    boolean writeSetpoint(String tag, double value) {
        Optional<Directory.Entry> device = withOutput(tag).filter(_ -> Float.isFinite((float) value));
        device.ifPresent(entry -> {
            Bytes data = Format.FLOAT.encode(value).orElseThrow();
            Message.Write write = new Message.Write(FIRST_OUTPUT, Attribute.INPUT_VALUE.index(), data);
            layers.endpoint().request(entry.address, Priority.PROCESS_DATA, write, answer -> {
                if (answer.filter(Message.Response::succeeded).isEmpty()) {
                    observer.note(entry.tag() + " did not confirm its setpoint");
                }
            });
        });
        return device.isPresent();
    }

    private void republish(String tag, int object, Bytes data) {
        for (GatewaySpec.Subscription each : subscriptions) {
            if (each.publisher().equals(tag) && each.input() == object) {
                Message.Publish publish = new Message.Publish(each.output(), Attribute.INPUT_VALUE.index(), data);
                directory
                        .present(each.subscriber())
                        .ifPresent(to -> layers.endpoint()
                                .send(to.address, Priority.PROCESS_DATA, Apdu.MANAGEMENT_VCR, publish));
            }
        }
    }

    private void post(Directory.Entry device, String variable, float value, String unit) {
        double shortest = Double.parseDouble(Float.toString(value));
        table.post(new ProcessValue(
                device.tag(),
                variable,
                shortest,
                unit,
                Float.isFinite(value),
                layers.link().networkNs()));
    }

    private static Optional<Message.ObjectList.Item> objectOf(Directory.Entry device, int id) {
        return device.objects.stream().filter(object -> object.id() == id).findFirst();
    }
}
