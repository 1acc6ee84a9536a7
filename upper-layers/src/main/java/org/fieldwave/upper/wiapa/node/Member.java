package org.fieldwave.upper.wiapa.node;

import java.util.List;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.link.DataLink;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.wiapa.network.Endpoint;
import org.fieldwave.upper.wiapa.object.AnalogObject;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Reading;
import org.fieldwave.upper.wiapa.packet.Vcr;

/** A cluster member: it lists its objects, gets a VCR for each, and publishes their values. */
final class Member implements Duty {
    private static final int REFUSED_SUPERFRAMES = 16;

    private final Layers layers;
    private final DataLink link;
    private final Endpoint endpoint;
    private final int head;
    private final boolean guaranteedSlot;
    private final Runnable rejoin;
    private final List<Publisher> publishers;
    private boolean listed;
    private boolean stopped;

    /** An object, and the VCR that it has been granted. */
    private final class Publisher {
        private final AnalogObject object;
        private final Timer timer = layers.host().newTimer(this::publish);
        private Vcr granted;
        private int vcrId;
        private boolean answered;
        private long askAfterAsn;
        private long dueNs;

        Publisher(AnalogObject object) {
            this.object = object;
            granted = vcr(0);
        }

        private Vcr vcr(long periodMs) {
            return new Vcr(
                    link.address(), object.spec().id(), periodMs, object.spec().aggregator());
        }

        /** Has the VCR follow the object's period, which may be written at any time. */
        void negotiate() {
            Vcr wanted = vcr(object.wantedPeriodMs());
            if (wanted.equals(granted)) {
                answered = true;
            } else if (link.asn() >= askAfterAsn) {
                askAfterAsn = Long.MAX_VALUE;
                endpoint.request(head, Priority.COMMAND, new Message.SetVcr(wanted, 0), answer -> {
                    answered |= answer.isPresent();
                    askAfterAsn = link.superframesAgo(-REFUSED_SUPERFRAMES);
                    if (answer.orElse(null) instanceof Message.VcrResult result && result.succeeded()) {
                        begin(wanted, result.vcr());
                    }
                });
            }
        }

        private void begin(Vcr vcr, int id) {
            granted = vcr;
            vcrId = id;
            askAfterAsn = 0;
            dueNs = layers.host().nowNs();
            timer.wakeAt(dueNs);
        }

        private void publish() {
            if (stopped || granted.periodMs() == 0) {
                return;
            }
            dueNs += granted.periodMs() * 1_000_000;
            timer.wakeAt(dueNs);
            if (object.wantedPeriodMs() > 0) {
                int to = granted.aggregator() == 0 ? Address.GATEWAY : head;
                endpoint.send(to, Priority.PROCESS_DATA, vcrId, object.sample(link.asn()));
                object.checkLimits()
                        .ifPresent(report -> endpoint.request(Address.GATEWAY, Priority.ALARM, report, _ -> {}));
            }
        }
    }

    Member(Layers layers, List<AnalogObject> objects, boolean guaranteedSlot, Runnable rejoin) {
        this.layers = layers;
        this.guaranteedSlot = guaranteedSlot;
        this.rejoin = rejoin;
        link = layers.link();
        endpoint = layers.endpoint();
        head = Address.headOf(link.address());
        publishers = objects.stream().map(Publisher::new).toList();
        listObjects();
    }

    private void listObjects() {
        List<Message.ObjectList.Item> items = publishers.stream()
                .map(publisher -> publisher.object.spec())
                .map(spec -> new Message.ObjectList.Item(spec.id(), spec.name(), spec.unit()))
                .toList();
        endpoint.command(head, new Message.ObjectList(link.address(), items), succeeded -> {
            listed = succeeded;
            if (succeeded) {
                tick();
            } else if (!stopped) {
                rejoin.run();
            }
        });
    }

    @Override
    public void tick() {
        if (guaranteedSlot) {
            link.wantGuaranteedSlot();
        }
        if (listed) {
            publishers.forEach(Publisher::negotiate);
        }
    }

    @Override
    public boolean isOperational() {
        return listed && publishers.stream().allMatch(publisher -> publisher.answered);
    }

    @Override
    public List<Vcr> vcrs() {
        return publishers.stream()
                .map(publisher -> publisher.granted)
                .filter(vcr -> vcr.periodMs() > 0)
                .toList();
    }

    @Override
    public void serve(int source, Message message, Consumer<Message.Response> reply) {
        if (message instanceof Message.Publish(int object, int index, Bytes data)
                && source == Address.GATEWAY
                && index == Attribute.INPUT_VALUE.index()) {
            publishers.stream()
                    .filter(publisher -> publisher.object.spec().id() == object)
                    .forEach(output -> Reading.read(data).ifPresent(reading -> output.object.drive(reading.value())));
        }
    }

    @Override
    public void onNewTerm(int whose, boolean tookOver) {
        if (tookOver) {
            endpoint.network().resendRecent();
        } else {
            rejoin.run();
        }
    }

    @Override
    public void stop() {
        stopped = true;
    }
}
