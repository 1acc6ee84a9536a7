package org.fieldwave.upper.isa100.object;

import java.util.List;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Wire;
import org.fieldwave.upper.isa100.packet.Apdu;

/**
 * What a device must know to join a network.
 *
 * @param channelMap where it looks for advertisements
 */
public record Provisioning(int subnet, int channelMap, Key joinKey) {
    /** Where a device from the factory looks for a provisioner. */
    public static final int DEFAULT_SUBNET = 1;

    /** The subnet to join. It is written last, and puts the rest into force. */
    public record TargetSubnet(@Wire(value = 2, hex = true) int subnet) {}

    public record TargetChannels(
            @Wire(value = 2, hex = true) int channelMap) {}

    /** The join key. {@code encryptedBy} is 0: by nothing but the session's key. */
    public record TargetKey(@Wire(Key.OCTETS) Bytes key, int encryptedBy) implements Values.HoldsKey {
        @Override
        public String toString() {
            return "a join key";
        }
    }

    /** The requests that put this into a device. */
    public List<Apdu> toRequests() {
        return List.of(
                Item.TARGET_CHANNELS.write(new TargetChannels(channelMap)),
                Item.TARGET_JOIN_KEY.execute(Apdu.encode(new TargetKey(Bytes.of(joinKey.reveal()), 0))),
                Item.TARGET_SUBNET.write(new TargetSubnet(subnet)));
    }
}
