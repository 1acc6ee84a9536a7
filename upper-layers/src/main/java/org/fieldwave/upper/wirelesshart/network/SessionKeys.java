package org.fieldwave.upper.wirelesshart.network;

import java.util.Optional;
import org.fieldwave.upper.wirelesshart.packet.Npdu;
import org.jspecify.annotations.Nullable;

/**
 * The session with one peer, through changes of its key. The end that hands out a key {@link #expect expects} it, and the
 * device {@link #changeTo changes to} it at once; both still read the old key, so no packet on its way is lost.
 */
public final class SessionKeys {
    private Session current;
    private @Nullable Session other;
    private boolean otherIsNewer;

    public SessionKeys(Session first) {
        current = first;
    }

    public Session current() {
        return current;
    }

    /** The session that the peer has been told of, but has not used yet. */
    public Optional<Session> expected() {
        return otherIsNewer ? Optional.ofNullable(other) : Optional.empty();
    }

    public void expect(Session next) {
        if (isNew(next)) {
            other = next;
            otherIsNewer = true;
        }
    }

    public void changeTo(Session next) {
        expect(next);
        adoptExpected();
    }

    /** Starts to send under the expected key, if there is one. */
    public void adoptExpected() {
        if (otherIsNewer && other != null) {
            Session old = current;
            current = other;
            other = old;
            otherIsNewer = false;
        }
    }

    public Opened open(Npdu packet) {
        Opened opened = current.open(packet);
        if (opened == Opened.Dropped.FORGED && other != null) {
            opened = other.open(packet);
            if (opened instanceof Opened.Fresh) {
                adoptExpected();
            }
        }
        return opened;
    }

    /** A key that is written again must not start its counter again. */
    private boolean isNew(Session next) {
        return !next.key().equals(current.key())
                && (other == null || !next.key().equals(other.key()));
    }
}
