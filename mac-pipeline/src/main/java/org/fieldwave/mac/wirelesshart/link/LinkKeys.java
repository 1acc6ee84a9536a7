package org.fieldwave.mac.wirelesshart.link;

import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wirelesshart.frame.Dlpdu;
import org.jspecify.annotations.Nullable;

/** A node's addresses, and the keys under which it signs frames. */
public final class LinkKeys {
    private static final int NO_NICKNAME = -1;

    private final long eui64;
    private final Ccm wellKnown = new Ccm(Dlpdu.WELL_KNOWN_KEY);
    private int nickname = NO_NICKNAME;
    private @Nullable Ccm network;
    private @Nullable Ccm next;
    private long changeAsn;

    LinkKeys(long eui64) {
        this.eui64 = eui64;
    }

    public long eui64() {
        return eui64;
    }

    /** Whether the node has both a nickname and the network key. */
    public boolean isAdmitted() {
        return nickname != NO_NICKNAME && (network != null || next != null);
    }

    /** The nickname once admitted, and the EUI-64 before. */
    public long address() {
        return isAdmitted() ? nickname : eui64;
    }

    public boolean isMine(long address) {
        return address == eui64 || address == address();
    }

    public void setNickname(int nickname) {
        this.nickname = nickname;
    }

    /** The whole network changes its key in one slot. A node's first key holds at once. */
    public void setNetworkKey(Key key, long fromAsn) {
        if (network == null) {
            network = new Ccm(key);
        } else {
            next = new Ccm(key);
            changeAsn = fromAsn;
        }
    }

    /** Null for a network key that the node does not have. */
    @Nullable
    Ccm key(boolean networkKey, long asn) {
        if (next != null && asn >= changeAsn) {
            network = next;
            next = null;
        }
        return networkKey ? network : wellKnown;
    }

    void clear() {
        nickname = NO_NICKNAME;
        network = null;
        next = null;
    }
}
