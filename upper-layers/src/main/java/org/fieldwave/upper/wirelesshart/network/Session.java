package org.fieldwave.upper.wirelesshart.network;

import java.util.Optional;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.ReplayWindow;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.fieldwave.upper.wirelesshart.packet.NpduHeader;
import org.fieldwave.upper.wirelesshart.packet.Tpdu;

/** One key between two ends, with this end's nonce counter and the history of the other's. */
public final class Session {
    /** Only the low octet of a counter is sent, so after a long outage the next few wraps are tried as well. */
    private static final int WRAPS_TO_TRY = 4;

    private static final long LAST_COUNTER = 0xFFFF_FFFFL;

    private final Ccm ccm;
    private final ReplayWindow history;
    private long ownCounter;

    /** The counters are the first that each end will use. */
    public Session(Key key, long ownCounter, long peerCounter, int historyDepth) {
        ccm = new Ccm(key);
        this.ownCounter = ownCounter;
        history = new ReplayWindow(peerCounter, historyDepth);
    }

    public Key key() {
        return ccm.key();
    }

    /** The next that this end will use. */
    public long ownCounter() {
        return ownCounter;
    }

    /** One more than the highest that the peer has used. */
    public long peerCounter() {
        return history.highest() + 1;
    }

    public long missedCounters() {
        return history.missed();
    }

    /** Enciphers a packet under the next counter. */
    public byte[] seal(NpduHeader header, Tpdu tpdu) {
        if (ownCounter > LAST_COUNTER) {
            throw new IllegalStateException("a session has used every nonce");
        }
        return header.seal(ccm, ownCounter++, tpdu.toByteArray());
    }

    /** Checks a packet's MIC and its counter. */
    public Opened open(Npdu packet) {
        int bits = Byte.SIZE * packet.keyKind().counterOctets();
        long nearest = history.expand((int) packet.counter(), bits);
        for (long wraps = 0; wraps < WRAPS_TO_TRY; wraps++) {
            long counter = nearest + (wraps << bits);
            Optional<byte[]> tpdu = counter <= LAST_COUNTER ? packet.open(ccm, counter) : Optional.empty();
            if (tpdu.isPresent()) {
                return history.accept(counter)
                        ? Tpdu.parse(tpdu.get()).<Opened>map(Opened.Fresh::new).orElse(Opened.Dropped.MALFORMED)
                        : Opened.Dropped.REPEATED;
            }
        }
        return Opened.Dropped.FORGED;
    }
}
