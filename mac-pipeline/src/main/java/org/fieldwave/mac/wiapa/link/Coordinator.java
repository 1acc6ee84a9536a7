package org.fieldwave.mac.wiapa.link;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.node.Counts;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Records;

/** A head's own active period: its beacon, its guaranteed slots, and adaptive frequency diversity (8.3.6). */
final class Coordinator {
    private static final int MAX_GUARANTEED = 7;

    private final LinkProfile profile;
    private final Counts<LinkEvent> counters;
    private final ChannelQuality quality = new ChannelQuality();
    /** The owner of each guaranteed slot, from the last slot backwards. */
    private final List<Integer> owners = new ArrayList<>();

    private int channel;
    private int nextChannel;
    private int announced;
    private int term;
    private boolean permitsJoining = true;

    Coordinator(LinkProfile profile, Counts<LinkEvent> counters) {
        this.profile = profile;
        this.counters = counters;
    }

    void begin(int channel, int term) {
        this.channel = channel;
        this.term = term & 0xFF;
        nextChannel = channel;
        announced = channel;
        quality.forget();
        permitsJoining = true;
        owners.clear();
    }

    /** The channel of the present or coming active period. */
    int channel(boolean forBeacon) {
        return forBeacon ? announced : channel;
    }

    void permitJoining(boolean permit) {
        permitsJoining = permit;
    }

    void judgeChannel(boolean attemptSucceeded) {
        if (nextChannel == channel && quality.provesBad(attemptSucceeded)) {
            nextChannel = profile.beaconChannelAfter(channel, 1);
        }
    }

    int contentionSlots() {
        return LinkProfile.ACTIVE_SLOTS - 1 - owners.size();
    }

    List<Beacon.GuaranteedSlots> guaranteedSlots() {
        return IntStream.range(0, owners.size())
                .mapToObj(n -> new Beacon.GuaranteedSlots(owners.get(n), LinkProfile.ACTIVE_SLOTS - 1 - n, 1, false))
                .toList();
    }

    void guarantee(int member) {
        if (!owners.contains(member) && owners.size() < MAX_GUARANTEED) {
            owners.add(member);
        }
    }

    void withdraw(int member) {
        owners.remove(Integer.valueOf(member));
    }

    /** Starts an active period, on the channel that the last beacon announced. Returns the beacon's MAC payload. */
    byte[] nextBeacon(int address, long asn, long channelMap) {
        if (announced != channel) {
            channel = announced;
            quality.forget();
            counters.add(LinkEvent.CHANNEL_CHANGES);
        }
        announced = nextChannel;
        OctetWriter out = new OctetWriter();
        new Beacon(
                        profile.beaconOrder(),
                        profile.superframeOrder(),
                        contentionSlots(),
                        false,
                        address == Address.GATEWAY,
                        permitsJoining,
                        owners.size() < MAX_GUARANTEED,
                        guaranteedSlots(),
                        List.of(),
                        List.of())
                .write(out);
        return Records.write(new BeaconPayload(Address.cluster(address), asn, term, announced, channelMap), out)
                .toByteArray();
    }
}
