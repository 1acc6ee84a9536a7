package org.fieldwave.upper.isa100.node;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fieldwave.mac.isa100.table.Row;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Values;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Party;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.isa100.packet.Result;
import org.fieldwave.upper.isa100.session.Endpoint;
import org.fieldwave.upper.isa100.session.Session;
import org.jspecify.annotations.Nullable;

/** A field device's own process: it publishes to the gateway once it has a contract, and takes its setpoints. */
final class UserProcess {

    private final Host host;
    private final Instrument instrument;
    private final Timer timer;
    private @Nullable Session gateway;
    private OptionalDouble setpoint = OptionalDouble.empty();
    private long periodNs;
    private long dueNs;

    UserProcess(Host host, Instrument instrument) {
        this.host = host;
        this.instrument = instrument;
        timer = host.newTimer(this::publish);
    }

    /** Tells whether the row was one for this process, and in its turn. */
    boolean put(Endpoint endpoint, Row row) {
        if (row instanceof Values.SessionRow session && gateway == null && session.peer() == Party.GATEWAY.address()) {
            gateway = endpoint.open(
                    new Party(session.peer(), session.eui64()), session.toKey(), Ports.PROCESS, this::serve);
            return true;
        } else if (row instanceof Values.ContractRow contract && gateway != null && contract.periodMs() > 0) {
            gateway.useContract(contract.id());
            periodNs = contract.periodMs() * Tai.MILLISECOND_NS;
            dueNs = host.nowNs();
            timer.wakeAt(dueNs);
            return true;
        }
        return false;
    }

    /** The output holds its last setpoint. */
    void stop() {
        gateway = null;
        timer.cancel();
    }

    private void publish() {
        dueNs += periodNs;
        timer.wakeAt(dueNs);
        List<Values.Reading> readings = new ArrayList<>();
        readings.add(Values.Reading.of(instrument.measurement().getAsDouble()));
        setpoint.ifPresent(value -> readings.add(Values.Reading.of(value)));
        Objects.requireNonNull(gateway)
                .publish(Item.PUBLICATION.publish(new Values.Publication(Values.Publication.VERSION, readings)));
    }

    private Apdu serve(Item item, Apdu request) {
        if (item == Item.DESCRIPTION && request.body() instanceof Apdu.Read) {
            return request.answer(
                    Result.SUCCESS,
                    Apdu.encode(new Values.Description(
                            instrument.unit(), instrument.output().isPresent())));
        } else if (item != Item.SETPOINT
                || !(request.body() instanceof Apdu.Write)
                || instrument.output().isEmpty()) {
            return request.refusal();
        }
        Optional<Float> value =
                request.value(Values.Setpoint.class).map(Values.Setpoint::value).filter(Float::isFinite);
        if (value.isPresent()) {
            setpoint = OptionalDouble.of(value.get());
            instrument.output().get().accept(value.get());
        }
        return request.answer(value.isPresent() ? Result.SUCCESS : Result.INVALID_VALUE);
    }
}
