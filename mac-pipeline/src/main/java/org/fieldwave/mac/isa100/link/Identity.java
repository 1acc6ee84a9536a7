package org.fieldwave.mac.isa100.link;

import java.util.random.RandomGenerator;
import org.fieldwave.mac.isa100.frame.Address;
import org.fieldwave.mac.isa100.frame.Dpdu;
import org.fieldwave.mac.isa100.frame.LinkSeal;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.jspecify.annotations.Nullable;

/** A node's addresses and link keys. */
final class Identity {
    final long eui64;
    final Ccm globalKey = new Ccm(LinkSeal.GLOBAL_KEY);
    /** The PAN id of the network that the node is in, or looks for. */
    int subnet;

    private int shortAddress = Address.NONE;
    private int keyId;
    private @Nullable Ccm subnetKey;
    private int sequence;

    /** An acknowledgement names only a sequence number, so nodes start theirs at random. */
    Identity(long eui64, RandomGenerator random) {
        this.eui64 = eui64;
        sequence = random.nextInt(0xFF);
    }

    void admit(int address, int keyId, Key key) {
        shortAddress = address;
        this.keyId = keyId;
        subnetKey = new Ccm(key);
    }

    void leave() {
        shortAddress = Address.NONE;
        subnetKey = null;
    }

    boolean isAdmitted() {
        return subnetKey != null;
    }

    /** The short address once admitted, and the EUI-64 before. */
    long address() {
        return isAdmitted() ? shortAddress : eui64;
    }

    /** The key between this node and a neighbour, or all neighbours. */
    Ccm keyFor(long neighbor) {
        return subnetKey != null && Address.isShort(neighbor) ? subnetKey : globalKey;
    }

    int keyIdFor(long neighbor) {
        return isAdmitted() && Address.isShort(neighbor) ? keyId : 0;
    }

    /** Null if the node does not have it. */
    @Nullable
    Ccm keyOf(Dpdu frame) {
        return frame.usesGlobalKey() ? globalKey : frame.keyId() == keyId ? subnetKey : null;
    }

    /** 0xFF is skipped. */
    int nextSequence() {
        sequence = (sequence + 1) % 0xFF;
        return sequence;
    }
}
