package org.fieldwave.mac.autbus.data;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.mac.autbus.frame.Service;
import org.fieldwave.mac.autbus.frame.ServiceHeader;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.frame.User;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.jspecify.annotations.Nullable;

/** The two services of request and response (8.2.3.3 and 8.2.3.4). A response names its request by its number. */
final class Exchanges {
    private static final int REMEMBERED_ANSWERS = 1024;

    private record Key(int node, int session, int number) {}

    private static final class Question {
        private final Route route;
        private final Consumer<Outcome<Message>> confirm;
        private final BitSet answeredBy = new BitSet();
        private Retrier.@Nullable Attempts attempts;

        Question(Route route, Consumer<Outcome<Message>> confirm) {
            this.route = route;
            this.confirm = confirm;
        }
    }

    private static final class Answer {
        private final Optional<byte[]> data;
        private Retrier.@Nullable Attempts attempts;

        Answer(Optional<byte[]> data) {
            this.data = data;
        }
    }

    private final int session;
    private final Map<Integer, Question> questions = new HashMap<>();
    private final SequencedMap<Key, Answer> answers = new LinkedHashMap<>();
    private int nextNumber;

    Exchanges(int session) {
        this.session = session;
    }

    void request(Connection bus, Route route, byte[] data, Consumer<Outcome<Message>> confirm) {
        int number = nextNumber++;
        Question question = new Question(route, confirm);
        questions.put(number, question);
        ServiceHeader header =
                new ServiceHeader(route.service(), ServiceHeader.Step.DATA, route.user(), session, number);
        question.attempts = send(bus, route, header.before(data), Limit.REQUEST_RETRIES, () -> {
            questions.remove(number);
            if (question.answeredBy.isEmpty()) {
                confirm.accept(Outcome.failed(LinkStatus.DLS_FAILED));
            }
        });
    }

    void onRequest(Connection bus, ServiceHeader header, Message request, Recipient recipient) {
        Key key = new Key(request.source(), header.session(), header.number());
        Answer answer = answers.get(key);
        if (answer == null) {
            answer = new Answer(recipient.onRequest(request).filter(data -> data.length <= DataServices.MAX_OCTETS));
            answers.put(key, answer);
            if (answers.size() > REMEMBERED_ANSWERS) {
                answers.pollFirstEntry();
            }
        }
        if (answer.data.isPresent() && (answer.attempts == null || answer.attempts.isFinished())) {
            Route back = new Route(header.service(), request.source(), request.serviceType(), header.user());
            if (bus.outbox().hasRoom(back)) {
                byte[] message = header.at(ServiceHeader.Step.RESPONSE).before(answer.data.get());
                answer.attempts = send(bus, back, message, Limit.RESPONSE_RETRIES, () -> {});
            } else {
                bus.errors().accept(LinkError.BUFFER_OVERFLOW);
            }
        }
    }

    /** A response that nobody waits for is dropped (8.2.3.4.2). */
    void onResponse(Connection bus, ServiceHeader header, Message response) {
        Route back = new Route(Service.CLMDTNA, response.source(), ServiceType.ACKNOWLEDGEMENT, User.RAW);
        if (header.service().isAcknowledged() && bus.outbox().hasRoom(back)) {
            byte[] ack = header.at(ServiceHeader.Step.ACK).before(new byte[0]);
            bus.outbox()
                    .add(back, Parcel.of(back.serviceType(), bus.outbox().cut(back, bus.node(), ack), () -> {}), false);
        }
        Question question = header.session() == session ? questions.get(header.number()) : null;
        if (question == null
                || question.answeredBy.get(response.source())
                || !bus.directory().reaches(question.route.destination(), response.source())) {
            return;
        }
        question.answeredBy.set(response.source());
        if (question.route.destination() == response.source()) {
            questions.remove(header.number());
            Objects.requireNonNull(question.attempts).finish();
        }
        question.confirm.accept(Outcome.of(LinkStatus.DLS_SUCCESS, response));
    }

    void onAck(ServiceHeader header, int source) {
        Answer answer = answers.get(new Key(source, header.session(), header.number()));
        if (answer != null && answer.attempts != null) {
            answer.attempts.finish();
        }
    }

    /** A service without retries waits as long for its answer as the other, but sends only once. */
    private static Retrier.Attempts send(Connection bus, Route route, byte[] message, Limit retries, Runnable giveUp) {
        List<byte[]> dlpdus = bus.outbox().cut(route, bus.node(), message);
        Consumer<Retrier.Attempts> attempt = attempts -> {
            if (attempts.made() == 1 || route.service().isAcknowledged()) {
                attempts.suspend();
                Supplier<List<byte[]>> content = () -> attempts.isFinished() ? List.of() : dlpdus;
                Parcel parcel = new Parcel(route.serviceType(), Parcel.octetsOf(dlpdus), content, attempts::await);
                bus.outbox().add(route, parcel, false);
            }
        };
        return bus.retrier().start(1 + (int) bus.limits().get(retries), attempt, giveUp);
    }
}
