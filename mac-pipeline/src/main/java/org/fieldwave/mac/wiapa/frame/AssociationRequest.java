package org.fieldwave.mac.wiapa.frame;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * The MAC's association request, and after its capability octet our proof that the device holds its join key.
 *
 * @param asn when it was made, so that it cannot be replayed
 */
public record AssociationRequest(
        int capability,
        Role role,
        @Wire(6) long asn,
        @Wire(value = 6, hex = true) long challenge,
        @Wire(8) Bytes proof) {
    private static final int PROOF_OCTETS = 8;
    private static final int WANTS_ADDRESS_AND_LISTENS = 0x88;
    private static final int FULL_FUNCTION = 0x02;

    /** What the device wants to be. */
    public enum Role {
        FIELD,
        ROUTER,
        REDUNDANT_HEAD,
        HANDHELD
    }

    public static AssociationRequest of(Key joinKey, long eui64, Role role, long asn, RandomGenerator random) {
        boolean routes = role == Role.ROUTER || role == Role.REDUNDANT_HEAD;
        int capability = WANTS_ADDRESS_AND_LISTENS | (routes ? FULL_FUNCTION : 0);
        var unproven = new AssociationRequest(capability, role, asn, random.nextLong(1L << 48), Bytes.NONE);
        byte[] text = unproven.withSender(eui64);
        int signed = text.length - PROOF_OCTETS;
        unproven.cipher(joinKey).sign(new UnsafeBuffer(text), 0, signed, PROOF_OCTETS);
        return new AssociationRequest(
                capability, role, asn, unproven.challenge, Bytes.of(Arrays.copyOfRange(text, signed, text.length)));
    }

    public boolean isProvenBy(Key joinKey, long eui64) {
        byte[] text = withSender(eui64);
        return cipher(joinKey).verify(new UnsafeBuffer(text), 0, text.length - PROOF_OCTETS, PROOF_OCTETS);
    }

    private byte[] withSender(long eui64) {
        return Records.write(this, new OctetWriter().littleEndian(8, eui64)).toByteArray();
    }

    private Ccm cipher(Key joinKey) {
        Ccm ccm = new Ccm(joinKey);
        OctetWriter nonce = new OctetWriter().u8(MacCommand.ASSOCIATION_REQUEST.id());
        ccm.nonce()
                .putBytes(
                        0, nonce.littleEndian(6, asn).littleEndian(6, challenge).toByteArray());
        return ccm;
    }
}
