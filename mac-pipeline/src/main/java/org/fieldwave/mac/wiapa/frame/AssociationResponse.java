package org.fieldwave.mac.wiapa.frame;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.ieee802154.MacCommand;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * The MAC's association response, and after its status the network key under the device's join key. The seal also
 * covers the address and the request's challenge. A refusal carries zeros.
 */
public record AssociationResponse(
        @Wire(value = 2, hex = true) int address,
        Verdict status,
        @Wire(value = 6, hex = true) long challenge,
        @Wire(value = 6, hex = true) long salt,
        @Wire(24) Bytes sealedKey) {
    private static final int MIC_OCTETS = 8;

    /** 802.15.4-2006, table 83. */
    public enum Verdict {
        SUCCESSFUL,
        AT_CAPACITY,
        ACCESS_DENIED
    }

    public static AssociationResponse refusal(AssociationRequest request, Verdict why) {
        return new AssociationResponse(MacHeader.BROADCAST, why, request.challenge(), 0, Bytes.NONE);
    }

    public static AssociationResponse grant(
            AssociationRequest request, long eui64, int address, Key joinKey, Key networkKey, RandomGenerator random) {
        var bare = new AssociationResponse(
                address, Verdict.SUCCESSFUL, request.challenge(), random.nextLong(1L << 48), Bytes.NONE);
        UnsafeBuffer key = new UnsafeBuffer(Arrays.copyOf(networkKey.reveal(), Key.OCTETS + MIC_OCTETS));
        UnsafeBuffer bound = bare.boundTo(eui64);
        bare.cipher(joinKey).seal(bound, 0, bound.capacity(), key, 0, Key.OCTETS, key, Key.OCTETS, MIC_OCTETS);
        return new AssociationResponse(address, bare.status, bare.challenge, bare.salt, Bytes.of(key.byteArray()));
    }

    /** Empty unless it is a grant to this device under this join key. */
    public Optional<Key> networkKey(Key joinKey, long eui64) {
        UnsafeBuffer key = new UnsafeBuffer(Arrays.copyOf(sealedKey.toArray(), Key.OCTETS + MIC_OCTETS));
        UnsafeBuffer bound = boundTo(eui64);
        return status == Verdict.SUCCESSFUL
                        && cipher(joinKey)
                                .open(bound, 0, bound.capacity(), key, 0, Key.OCTETS, key, Key.OCTETS, MIC_OCTETS)
                ? Optional.of(Key.of(Octets.copy(key, 0, Key.OCTETS)))
                : Optional.empty();
    }

    private UnsafeBuffer boundTo(long eui64) {
        return new UnsafeBuffer(
                new OctetWriter().littleEndian(8, eui64).u16le(address).toByteArray());
    }

    private Ccm cipher(Key joinKey) {
        Ccm ccm = new Ccm(joinKey);
        OctetWriter nonce = new OctetWriter().u8(MacCommand.ASSOCIATION_RESPONSE.id());
        ccm.nonce()
                .putBytes(
                        0,
                        nonce.littleEndian(6, challenge).littleEndian(6, salt).toByteArray());
        return ccm;
    }
}
