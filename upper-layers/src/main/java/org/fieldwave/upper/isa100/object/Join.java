package org.fieldwave.upper.isa100.object;

import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Wire;

/** The messages of a join with a symmetric key, in their order. {@link JoinSecret} makes their proofs. */
public final class Join {
    public static final int CHALLENGE_OCTETS = 16;
    public static final int HASH_OCTETS = 16;
    public static final int MIC_OCTETS = 4;

    private Join() {}

    /** The MIC shows that the device has the join key. */
    public record SecurityRequest(
            @Wire(value = 8, hex = true) long eui64,
            @Wire(CHALLENGE_OCTETS) Bytes challenge,
            int keyInfo,
            int algorithm,
            @Wire(MIC_OCTETS) Bytes mic) {}

    /**
     * The hash shows that the manager has it too. A lifetime of 0 has no end.
     *
     * @param sealedKeys the subnet's link key and the session key to the manager, under the master key
     */
    public record SecurityResponse(
            @Wire(CHALLENGE_OCTETS) Bytes challenge,
            @Wire(HASH_OCTETS) Bytes hash,
            @Wire(2) int masterKeyLifetime,
            @Wire(2) int linkKeyLifetime,
            @Wire(2) int sessionKeyLifetime,
            int linkKeyId,
            @Wire(2 * Key.OCTETS) Bytes sealedKeys) {}

    public record Request(
            @Wire(value = 8, hex = true) long eui64,
            @Wire(value = 2, hex = true) int subnet,
            boolean routes,
            String tag,
            @Wire(MIC_OCTETS) Bytes mic) {}

    public record Response(
            @Wire(value = 2, hex = true) int address,
            @Wire(MIC_OCTETS) Bytes mic) {}

    /**
     * The traffic that the device expects. A period of 0 means none.
     *
     * @param downlinkGraph whether packets to it should have more than one way
     */
    public record ContractRequest(
            @Wire(value = 8, hex = true) long eui64,
            @Wire(4) long publishPeriodMs,
            @Wire(4) long setpointPeriodMs,
            boolean downlinkGraph,
            @Wire(MIC_OCTETS) Bytes mic) {}

    /** The contract for traffic with the manager. The one for publishing is written later, once it has slots. */
    public record ContractResponse(
            @Wire(2) int contract, @Wire(MIC_OCTETS) Bytes mic) {}

    /** The first message under the session key. */
    public record Confirmation(@Wire(HASH_OCTETS) Bytes hash) {}
}
