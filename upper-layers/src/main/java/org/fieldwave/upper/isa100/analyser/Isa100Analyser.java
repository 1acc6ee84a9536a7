package org.fieldwave.upper.isa100.analyser;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.Analyser;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Dissection;
import org.fieldwave.mac.dissect.Fields;
import org.fieldwave.mac.dissect.Layer;
import org.fieldwave.mac.dissect.Match;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.dissect.Protocol;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.isa100.frame.Ack;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Advertisement;
import org.fieldwave.mac.isa100.frame.Auxiliary;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.upper.isa100.packet.NetworkHeader;

/** Recognises ISA100.11a by its form, checks its MICs and, given a join key, follows joins to learn the other keys. */
public final class Isa100Analyser implements Analyser {
    private static final int MOST_SUBNETS = 64;

    /** Acknowledgements do not say whose they are. They are matched against this many of the last frames. */
    private static final int REMEMBERED_FRAMES = 48;

    private static final long LONGEST_EXCHANGE_NS = 50_000_000;

    private final KeyRing keys;
    private final KnownJoinKeys joinKeys;
    private final boolean showKeys;
    private final Dpdu dpdu = new Dpdu();
    private final Ack ack = new Ack();
    private final Map<Integer, SeenSubnet> subnets = new BoundedMap<>(MOST_SUBNETS);
    private final Deque<Question> questions = new ArrayDeque<>();

    /** A frame that wants an acknowledgement. */
    private record Question(
            SeenSubnet subnet,
            long source,
            long destination,
            int sequence,
            int mic,
            int channel,
            long startNs,
            LinkCheck.Verdict verdict) {}

    public Isa100Analyser(KeyRing keys, boolean showKeys) {
        this.keys = keys;
        joinKeys = new KnownJoinKeys(keys.join());
        this.showKeys = showKeys;
    }

    @Override
    public Protocol protocol() {
        return Protocol.ISA100;
    }

    /** Each frame is told by itself, so a recording may start anywhere. */
    @Override
    public Match recognise(Frame frame) {
        if (ack.wrap(frame)) {
            return Match.LIKELY;
        } else if (!dpdu.wrap(frame)) {
            return Match.NONE;
        } else if (dpdu.auxiliary().kind() == Auxiliary.Kind.ADVERTISEMENT) {
            Advertisement advertisement = dpdu.auxiliary().advertisement();
            return advertisement.hasChecksum() && advertisement.checksumOk() ? Match.CERTAIN : Match.LIKELY;
        }
        boolean hasPacket = !dpdu.isRouted()
                || dpdu.encrypted()
                || NetworkHeader.isDispatch(Octets.u8(dpdu.octets(), dpdu.payloadOffset()));
        return hasPacket ? Match.LIKELY : Match.POSSIBLE;
    }

    @Override
    public Dissection dissect(Frame frame) {
        Dissection dissection = new Dissection(Protocol.ISA100);
        if (ack.wrap(frame)) {
            return dissection.summary(dissectAck(frame, dissection));
        }
        return dissection.summary(dpdu.wrap(frame) ? dissectFrame(frame, dissection) : "malformed frame");
    }

    private String dissectFrame(Frame frame, Dissection dissection) {
        // A damaged frame must teach nothing, so it is read as if it were the first of its subnet.
        SeenSubnet subnet = frame.checkOk() && dpdu.subnet() != MacHeader.ABSENT
                ? subnets.computeIfAbsent(dpdu.subnet(), _ -> new SeenSubnet(keys, joinKeys, showKeys))
                : new SeenSubnet(KeyRing.EMPTY, new KnownJoinKeys(List.of()), showKeys);
        LinkCheck.Verdict verdict = subnet.link.check(dpdu, frame);
        subnet.onFrame(dpdu, verdict.mic());
        verdict.asn().ifPresent(dissection::asn);
        Fields link = dissection.layer(Layer.LINK);
        LinkFields.describe(dpdu, link);
        verdict.asn().ifPresent(asn -> link.put("asn", asn));
        link.put(Mic.FIELD, verdict.mic());
        if (dpdu.has(Dpdu.ACK_WANTED) && frame.checkOk()) {
            remember(new Question(
                    subnet,
                    dpdu.source(),
                    dpdu.destination(),
                    dpdu.sequence(),
                    dpdu.mic(),
                    frame.channel(),
                    frame.startNs(),
                    verdict));
        }
        String summary = LinkFields.summarise(dpdu) + (verdict.mic() == Mic.BAD ? " BAD MIC" : "");
        if (!dpdu.isRouted()) {
            return summary;
        } else if (dpdu.encrypted() && verdict.mic() != Mic.OK) {
            return summary + " | encrypted";
        }
        return summary + " | " + subnet.packets.dissect(dpdu, subnet.link.taiNs(frame), dissection);
    }

    private void remember(Question question) {
        questions.addFirst(question);
        if (questions.size() > REMEMBERED_FRAMES) {
            questions.removeLast();
        }
    }

    private String dissectAck(Frame frame, Dissection dissection) {
        List<Question> open = questions.stream()
                .filter(each -> each.sequence == ack.sequence()
                        && each.channel == frame.channel()
                        && Math.abs(frame.startNs() - each.startNs) < LONGEST_EXCHANGE_NS)
                .toList();
        // Far apart, two pairs of nodes can use one channel and one sequence number at once.
        Optional<Question> answered = open.stream()
                .min(Comparator.comparing(
                        each -> each.subnet.link.check(ack, each.destination, each.mic, each.verdict) != Mic.OK));
        Mic mic = answered.map(each -> each.subnet.link.check(ack, each.destination, each.mic, each.verdict))
                .orElse(Mic.NO_KEY);
        Fields link = dissection.layer(Layer.LINK);
        LinkFields.describe(ack, link);
        answered.ifPresent(question -> {
            link.put("src", Address.format(question.destination)).put("dst", Address.format(question.source));
            question.verdict
                    .asn()
                    .ifPresent(asn -> dissection.asn(asn).layer(Layer.LINK).put("asn", asn));
            if (frame.checkOk() && mic != Mic.BAD && ack.eui64() != Address.NONE) {
                question.subnet.link.learnEui64(question.destination, ack.eui64());
            }
        });
        link.put(Mic.FIELD, mic);
        return "ack"
                + answered.map(each -> " " + Address.format(each.destination) + " > " + Address.format(each.source))
                        .orElse("")
                + " seq " + ack.sequence()
                + (ack.kind() == Ack.Kind.ACCEPTED ? "" : " " + Fields.label(ack.kind()))
                + (mic == Mic.BAD ? " BAD MIC" : "");
    }

    @Override
    public Fields report() {
        List<Fields> described = new TreeMap<>(subnets)
                .entrySet().stream()
                        .map(each -> each.getValue().describe(each.getKey()))
                        .toList();
        return described.isEmpty() ? new Fields() : new Fields().put("networks", described);
    }
}
