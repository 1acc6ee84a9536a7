package org.fieldwave.upper.isa100.node;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.fieldwave.mac.isa100.table.Tai;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Join;
import org.fieldwave.upper.isa100.object.JoinSecret;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.session.Session;
import org.fieldwave.upper.transport.RequestQueue;

/** A device's side of one join, through one router. Answers that are not authentic are ignored. */
final class Joining {
    private static final int PATIENCE_CYCLES = 12;

    private final Host host;
    private final Nameplate nameplate;
    private final Provisioning provisioning;
    private final Instrument instrument;
    private final JoinHop hop;
    private final RequestQueue<List<Apdu>, List<Apdu>> requester;
    private final BiConsumer<Admission, JoinSecret> onAdmitted;
    private final Runnable onFailed;
    private Predicate<List<Apdu>> isAuthentic = _ -> false;

    Joining(
            Host host,
            Nameplate nameplate,
            Provisioning provisioning,
            Instrument instrument,
            JoinHop hop,
            BiConsumer<Admission, JoinSecret> onAdmitted,
            Runnable onFailed) {
        this.host = host;
        this.nameplate = nameplate;
        this.provisioning = provisioning;
        this.instrument = instrument;
        this.hop = hop;
        this.onAdmitted = onAdmitted;
        this.onFailed = onFailed;
        requester = new RequestQueue<>(host, (messages, _) -> {
            hop.send(messages);
            return PATIENCE_CYCLES * hop.link().tables().cycleNs();
        });
    }

    void start() {
        Bytes challenge = JoinSecret.newChallenge(host.random());
        Join.SecurityRequest request = JoinSecret.request(provisioning.joinKey(), nameplate.eui64(), challenge);
        Function<Join.SecurityResponse, JoinSecret> secretOf =
                response -> new JoinSecret(provisioning.joinKey(), request, response.challenge());
        ask(
                List.of(Item.PROXY_SECURITY.execute(Apdu.encode(request)).withId(1)),
                answers -> answers.getFirst()
                        .value(Join.SecurityResponse.class)
                        .flatMap(response -> secretOf.apply(response)
                                .open(response)
                                .map(keys -> () -> askForAddress(secretOf.apply(response), keys))));
    }

    private void askForAddress(JoinSecret secret, JoinSecret.Keys keys) {
        long eui64 = nameplate.eui64();
        Join.Request join =
                new Join.Request(eui64, provisioning.subnet(), nameplate.routes(), nameplate.tag(), Bytes.NONE);
        Join.ContractRequest contract = new Join.ContractRequest(
                eui64,
                instrument.publishPeriodNs() / Tai.MILLISECOND_NS,
                instrument.setpointPeriodNs() / Tai.MILLISECOND_NS,
                instrument.downlinkGraph(),
                Bytes.NONE);
        ask(
                List.of(
                        Item.PROXY_JOIN.execute(secret.sign(join)).withId(2),
                        Item.PROXY_CONTRACT.execute(secret.sign(contract)).withId(3)),
                answers -> {
                    Optional<Join.Response> address =
                            answers.getFirst().value(Join.Response.class).filter(secret::isSigned);
                    Optional<Join.ContractResponse> terms =
                            answers.getLast().value(Join.ContractResponse.class).filter(secret::isSigned);
                    return address.isEmpty() || terms.isEmpty()
                            ? Optional.empty()
                            : Optional.of(() -> onAdmitted.accept(
                                    new Admission(
                                            address.get().address(), terms.get().contract(), keys),
                                    secret));
                });
    }

    /** {@code next} gives the step that follows from authentic answers. A refusal cannot be authenticated, so it is waited out. */
    private void ask(List<Apdu> requests, Function<List<Apdu>, Optional<Runnable>> next) {
        isAuthentic = answers -> next.apply(answers).isPresent();
        requester.request(
                requests, reply -> reply.flatMap(next).orElse(onFailed).run());
    }

    void onPacket(byte[] packet) {
        List<Apdu> answers = hop.read(packet);
        requester.onAnswer(answers, requests -> Session.answers(answers, requests) && isAuthentic.test(answers));
    }

    void cancel() {
        requester.cancel();
    }
}
