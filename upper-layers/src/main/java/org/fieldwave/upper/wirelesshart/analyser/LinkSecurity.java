package org.fieldwave.upper.wirelesshart.analyser;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.fieldwave.mac.dissect.Mic;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyList;
import org.fieldwave.mac.wirelesshart.frame.Advertisement;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.fieldwave.mac.wirelesshart.frame.DlpduType;

/**
 * One network's slot numbers and link keys. A frame carries only the ASN's low octet. The time since the last proven
 * frame gives the rest; where that fails, as in a recording whose silences were cut, the MIC is tried at later ASNs.
 */
final class LinkSecurity {
    private static final long SLOT_NS = 10_000_000;
    /** Time stamps may mark either end of a frame, and clocks differ by up to 100 ppm. */
    private static final double SLACK_SLOTS = 1.5;

    private static final double DRIFT = 1e-4;

    /** The slot in which a frame was sent, where that is known, and what its MIC says. */
    record Verdict(Mic mic, OptionalLong asn) {}

    private final KeyList wellKnown = new KeyList(List.of(Dlpdu.WELL_KNOWN_KEY));
    private final KeyList networkKeys;
    private final Search search;
    private long provenAsn = -1;
    private long provenNs;

    LinkSecurity(List<Key> given, Search search) {
        networkKeys = new KeyList(given);
        this.search = search;
    }

    KeyList networkKeys() {
        return networkKeys;
    }

    /** A frame whose FCS failed is not worth a search, and moves nothing. */
    Verdict check(Dlpdu frame, long timeNs, boolean intact) {
        KeyList keys = frame.usesNetworkKey() ? networkKeys : wellKnown;
        boolean statesAsn = frame.type() == DlpduType.ADVERTISE && Advertisement.asnOf(frame) >= 0;
        OptionalLong expected =
                statesAsn ? OptionalLong.of(Advertisement.asnOf(frame)) : byTime(frame.sequence(), timeNs);
        Optional<Long> proven = expected.isEmpty()
                ? Optional.empty()
                : keys.first(key -> Optional.of(expected.getAsLong()).filter(asn -> frame.verify(key, asn)));
        if (proven.isEmpty() && intact && !statesAsn) {
            proven = keys.first(key ->
                    search.from(provenAsn - Search.STEP / 2, frame.sequence(), asn -> frame.verify(key, asn)).stream()
                            .boxed()
                            .findAny());
        }
        if (proven.isEmpty()) {
            return new Verdict(keys.isEmpty() || (provenAsn < 0 && !statesAsn) ? Mic.NO_KEY : Mic.BAD, expected);
        }
        if (intact) {
            provenAsn = proven.get();
            provenNs = timeNs;
        }
        return new Verdict(Mic.OK, OptionalLong.of(proven.get()));
    }

    /** Empty unless the clock agrees with the frame's low octet. */
    private OptionalLong byTime(int lowOctet, long timeNs) {
        double elapsedSlots = (timeNs - provenNs) / (double) SLOT_NS;
        long nearest = Search.next(provenAsn + Math.round(elapsedSlots) - Search.STEP / 2, lowOctet);
        boolean agrees = Math.abs(nearest - provenAsn - elapsedSlots) <= SLACK_SLOTS + DRIFT * Math.abs(elapsedSlots);
        return provenAsn >= 0 && nearest >= 0 && agrees ? OptionalLong.of(nearest) : OptionalLong.empty();
    }
}
