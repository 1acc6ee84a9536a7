package org.fieldwave.mac.wiapa.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fieldwave.mac.ieee802154.AddressMode;
import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.ieee802154.MacHeader;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.mac.wire.layout.Wire;

/**
 * What a head tells in its beacon (table 8). A signature follows it.
 *
 * @param asn of the beacon's own slot
 * @param term goes up by one when the redundant head takes over; the table leaves this octet unnamed
 * @param nextChannel where the next beacon will be
 * @param channelMap the channels of slot hopping; bit 0 is channel 11
 */
public record BeaconPayload(
        int cluster,
        @Wire(6) long asn,
        int term,
        int nextChannel,
        @Wire(value = 8, hex = true) long channelMap) {
    /** The octets up to the channel map, which the table's text describes but its figure lacks. */
    private static final int TABLE_OCTETS = 9;

    private static final int OCTETS = TABLE_OCTETS + 8;
    private static final int FIRST_CHANNEL = 11;
    private static final int LAST_CHANNEL = 26;

    /** Reads a payload with or without channel map and signature. */
    public static Optional<BeaconPayload> read(OctetReader in) {
        int length = in.remaining();
        return length == TABLE_OCTETS || length == OCTETS || length == OCTETS + NetworkCipher.SIGNATURE_OCTETS
                ? Records.read(BeaconPayload.class, OctetReader.of(Arrays.copyOf(in.rest(), OCTETS)))
                : Optional.empty();
    }

    public static long mapOf(List<Integer> channels) {
        return channels.stream()
                .mapToLong(channel -> 1L << (channel - FIRST_CHANNEL))
                .reduce(0, (a, b) -> a | b);
    }

    /** The channels of the map in the order of hopping, which steps by seven so as to leave a Wi-Fi signal at once. */
    public int[] hopSequence() {
        return IntStream.range(0, 16)
                .map(step -> 7 * step % 16)
                .filter(bit -> (channelMap >> bit & 1) != 0)
                .map(bit -> FIRST_CHANNEL + bit)
                .toArray();
    }

    /** Whether it agrees with the MAC's part of the beacon: an extended superframe, sent by its cluster's head. */
    public boolean fits(MacHeader header, Beacon beacon) {
        return header.sourceMode() == AddressMode.SHORT
                && header.source() == Address.of(cluster, 0)
                && beacon.superframeOrder() < beacon.beaconOrder()
                && beacon.beaconOrder() < 15
                && nextChannel >= FIRST_CHANNEL
                && nextChannel <= LAST_CHANNEL;
    }

    /** The length of a slot: a sixteenth of the MAC's active period (8.3.4). */
    public static long slotNs(int superframeOrder) {
        return 960_000L << superframeOrder;
    }
}
