package org.fieldwave.upper.isa100.object;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.agrona.concurrent.UnsafeBuffer;
import org.fieldwave.mac.security.Ccm;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.Octets;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Party;

/**
 * What a device and the manager derive from the join key and both their challenges. The keyed hash is HMAC-SHA-256, cut
 * short, with a label of its own for each use, so that no value on the air is also a key.
 */
public final class JoinSecret {
    private static final String HMAC = "HmacSHA256";
    private static final int SYMMETRIC_ALGORITHM = 1;

    private final Key master;
    private final Bytes managerChallenge;

    /** The keys that a device starts with. */
    public record Keys(int linkKeyId, Key link, Key session) {}

    public JoinSecret(Key joinKey, Join.SecurityRequest request, Bytes managerChallenge) {
        this.managerChallenge = managerChallenge;
        OctetWriter both = new OctetWriter()
                .octets(request.challenge().toArray())
                .octets(managerChallenge.toArray())
                .bigEndian(8, request.eui64())
                .bigEndian(8, Party.MANAGER.eui64());
        master = Key.of(hash(joinKey, "master", both.toByteArray(), Key.OCTETS));
    }

    public static Bytes newChallenge(RandomGenerator random) {
        byte[] challenge = new byte[Join.CHALLENGE_OCTETS];
        random.nextBytes(challenge);
        return Bytes.of(challenge);
    }

    /** Its MIC is CCM*'s under the join key, with the start of the challenge as the nonce. */
    public static Join.SecurityRequest request(Key joinKey, long eui64, Bytes challenge) {
        Join.SecurityRequest bare = new Join.SecurityRequest(eui64, challenge, 0, SYMMETRIC_ALGORITHM, Bytes.NONE);
        UnsafeBuffer octets = new UnsafeBuffer(Apdu.encode(bare).toArray());
        int length = octets.capacity() - Join.MIC_OCTETS;
        Ccm ccm = new Ccm(joinKey);
        ccm.nonce().putBytes(0, challenge.toArray(), 0, Ccm.NONCE_OCTETS);
        ccm.sign(octets, 0, length, Join.MIC_OCTETS);
        Bytes mic = Bytes.of(Octets.copy(octets, length, Join.MIC_OCTETS));
        return new Join.SecurityRequest(eui64, challenge, 0, SYMMETRIC_ALGORITHM, mic);
    }

    public static boolean isAuthentic(Join.SecurityRequest request, Key joinKey) {
        return isEqual(Apdu.encode(request(joinKey, request.eui64(), request.challenge())), Apdu.encode(request));
    }

    public Join.SecurityResponse respond(Keys keys) {
        Bytes sealed = mask(new OctetWriter()
                .octets(keys.link.reveal())
                .octets(keys.session.reveal())
                .toByteArray());
        byte[] covered =
                new OctetWriter().u8(keys.linkKeyId).octets(sealed.toArray()).toByteArray();
        Bytes hash = Bytes.of(hash(master, "response", covered, Join.HASH_OCTETS));
        return new Join.SecurityResponse(managerChallenge, hash, 0, 0, 0, keys.linkKeyId, sealed);
    }

    /** The keys, if the response is authentic. */
    public Optional<Keys> open(Join.SecurityResponse response) {
        OctetReader in = mask(response.sealedKeys().toArray()).reader();
        Keys keys = new Keys(response.linkKeyId(), Key.of(in.octets(Key.OCTETS)), Key.of(in.octets(Key.OCTETS)));
        return isEqual(Apdu.encode(respond(keys)), Apdu.encode(response)) ? Optional.of(keys) : Optional.empty();
    }

    /** The octets of a later join message, with its MIC, which is its last field, filled in. */
    public Bytes sign(Record message) {
        byte[] octets = Apdu.encode(message).toArray();
        byte[] covered = Arrays.copyOf(octets, octets.length - Join.MIC_OCTETS);
        return Bytes.of(
                new OctetWriter().octets(covered).octets(hash(master, labelOf(message), covered, Join.MIC_OCTETS)));
    }

    /** Fixed words, since the names of classes may change. */
    private static String labelOf(Record message) {
        return message instanceof Join.Request || message instanceof Join.ContractRequest ? "from device" : "to device";
    }

    public boolean isSigned(Record message) {
        return isEqual(sign(message), Apdu.encode(message));
    }

    public Join.Confirmation confirmation() {
        return new Join.Confirmation(Bytes.of(hash(master, "confirmation", new byte[0], Join.HASH_OCTETS)));
    }

    /** Encrypts or decrypts the two keys. Each master key does this for one pair only. */
    private Bytes mask(byte[] keys) {
        byte[] stream = hash(master, "keys", new byte[0], keys.length);
        for (int n = 0; n < keys.length; n++) {
            stream[n] ^= keys[n];
        }
        return Bytes.of(stream);
    }

    private static boolean isEqual(Bytes one, Bytes other) {
        return MessageDigest.isEqual(one.toArray(), other.toArray());
    }

    private static byte[] hash(Key key, String label, byte[] content, int octets) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(key.reveal(), HMAC));
            mac.update((label + '\0').getBytes(StandardCharsets.US_ASCII));
            return Arrays.copyOf(mac.doFinal(content), octets);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has " + HMAC, e);
        }
    }
}
