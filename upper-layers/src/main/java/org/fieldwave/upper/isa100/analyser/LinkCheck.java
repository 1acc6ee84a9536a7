package org.fieldwave.upper.isa100.analyser;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.fieldwave.dsp.Frame;
import org.fieldwave.mac.dissect.BoundedMap;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.isa100.frame.Ack;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Advertisement;
import org.fieldwave.mac.isa100.frame.Auxiliary;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.LinkSeal;
import org.fieldwave.mac.isa100.table.HopPattern;
import org.fieldwave.mac.isa100.table.SuperframeRow;
import org.fieldwave.mac.isa100.table.Timeslot;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.jspecify.annotations.Nullable;

/** Checks one subnet's link MICs. A nonce needs the slot, which advertisements give, and the sender's EUI-64. */
final class LinkCheck {
    private static final int MOST_NODES = 8192;

    /** Where time stamps do not give the slot, it is looked for around the last one that was proved. */
    private static final int SLOTS_BACK = 128;

    private static final int SLOTS_AHEAD = 1024;

    /** After this many searches in vain there is none until a MIC holds, so that forged frames cannot slow the analyser. */
    private static final int MOST_VAIN_SEARCHES = 4;

    private static final int[] ALL_CHANNELS = HopPattern.channelsOf(HopPattern.ALL_CHANNELS);

    /** What became of a frame's MIC. If it held, the key and the slot time are those of its acknowledgement too. */
    record Verdict(Mic mic, OptionalLong asn, Optional<Ccm> key, int slotTime) {}

    final KeyList keys;

    private final boolean keysGiven;
    private final Ccm globalKey = new Ccm(LinkSeal.GLOBAL_KEY);
    private final Map<Long, Long> eui64s = new BoundedMap<>(MOST_NODES);
    private final BitSet provenKeyIds = new BitSet();
    private @Nullable SuperframeRow advertised;
    private long taiOffsetNs;
    private long provenAsn;
    private int vainSearches;

    LinkCheck(List<Key> given) {
        keys = new KeyList(given);
        keysGiven = !given.isEmpty();
    }

    void learnEui64(long address, long eui64) {
        eui64s.put(address, eui64);
    }

    Optional<Long> eui64(long address) {
        return Address.isShort(address) ? Optional.ofNullable(eui64s.get(address)) : Optional.of(address);
    }

    Optional<SuperframeRow> advertised() {
        return Optional.ofNullable(advertised);
    }

    /** When the frame's delimiter ended; empty before the first advertisement. */
    OptionalLong taiNs(Frame frame) {
        return advertised == null ? OptionalLong.empty() : OptionalLong.of(frame.startNs() + taiOffsetNs);
    }

    /** If the MIC holds, the payload is left decrypted. */
    Verdict check(Dpdu dpdu, Frame frame) {
        if (dpdu.source() == Address.NONE) {
            return new Verdict(
                    opens(dpdu, globalKey, Address.NONE, 0, frame) ? Mic.OK : Mic.BAD,
                    OptionalLong.empty(),
                    Optional.empty(),
                    0);
        }
        boolean givesTime = dpdu.auxiliary().kind() == Auxiliary.Kind.ADVERTISEMENT
                && learnTime(dpdu.auxiliary().advertisement(), frame);
        if (advertised == null) {
            return new Verdict(Mic.NO_KEY, OptionalLong.empty(), Optional.empty(), 0);
        }
        Timeslot timeslot = advertised.timeslot();
        long taiNs = frame.startNs() + taiOffsetNs;
        long expected =
                timeslot.grid().slotAt(givesTime ? taiNs : taiNs - Dpdu.NOMINAL_DELIMITER_NS + timeslot.lengthNs() / 2);
        provenAsn = givesTime ? expected : provenAsn;
        Optional<Long> eui64 = eui64(dpdu.source());
        boolean hasKey = eui64.isPresent() && (dpdu.usesGlobalKey() || provenKeyIds.get(dpdu.keyId()) || keysGiven);
        return eui64.flatMap(sender -> tryAt(expected, timeslot, dpdu, sender, frame)
                        .or(() -> hasKey && !givesTime ? search(timeslot, dpdu, sender, frame) : Optional.empty()))
                .orElse(new Verdict(hasKey ? Mic.BAD : Mic.NO_KEY, OptionalLong.of(expected), Optional.empty(), 0));
    }

    private boolean learnTime(Advertisement advertisement, Frame frame) {
        SuperframeRow superframe = advertisement.superframe();
        if (!advertisement.checksumOk() || !superframe.timeslot().isValid()) {
            return false;
        }
        advertised = superframe;
        taiOffsetNs = advertisement.taiNs() - frame.startNs();
        return true;
    }

    private Optional<Verdict> search(Timeslot timeslot, Dpdu dpdu, long sender, Frame frame) {
        Optional<Verdict> found = Optional.empty();
        if (vainSearches < MOST_VAIN_SEARCHES) {
            vainSearches++;
            long from = provenAsn;
            for (int step = 0; step < SLOTS_AHEAD + SLOTS_BACK && found.isEmpty(); step++) {
                found = tryAt(
                        from + (step < SLOTS_AHEAD ? step : SLOTS_AHEAD - 1 - step), timeslot, dpdu, sender, frame);
            }
        }
        return found;
    }

    private Optional<Verdict> tryAt(long asn, Timeslot timeslot, Dpdu dpdu, long sender, Frame frame) {
        int slotTime = timeslot.nonceTime(asn);
        Function<Ccm, Optional<Ccm>> attempt =
                key -> opens(dpdu, key, sender, slotTime, frame) ? Optional.of(key) : Optional.empty();
        Optional<Ccm> key = dpdu.usesGlobalKey() ? attempt.apply(globalKey) : keys.first(attempt);
        if (key.isEmpty()) {
            return Optional.empty();
        }
        if (!dpdu.usesGlobalKey()) {
            provenKeyIds.set(dpdu.keyId());
        }
        provenAsn = asn;
        vainSearches = 0;
        return Optional.of(new Verdict(Mic.OK, OptionalLong.of(asn), key, slotTime));
    }

    /** The MIC covers the channel. Where the recording does not tell it, each is tried. */
    private static boolean opens(Dpdu dpdu, Ccm key, long sender, int slotTime, Frame frame) {
        return frame.channel() == Frame.UNKNOWN_CHANNEL
                ? Arrays.stream(ALL_CHANNELS).anyMatch(channel -> dpdu.open(key, sender, slotTime, channel))
                : dpdu.open(key, sender, slotTime, frame.channel());
    }

    /** Checks the acknowledgement of a frame that had this verdict. */
    Mic check(Ack ack, long sender, int answeredMic, Verdict answered) {
        Optional<Long> eui64 = ack.eui64() != Address.NONE ? Optional.of(ack.eui64()) : eui64(sender);
        if (eui64.isEmpty() || answered.key.isEmpty()) {
            return Mic.NO_KEY;
        }
        return ack.verify(answered.key.get(), eui64.get(), answered.slotTime, answeredMic) ? Mic.OK : Mic.BAD;
    }
}
