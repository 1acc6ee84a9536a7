package org.fieldwave.mac.wiapa.link;

import org.fieldwave.mac.ieee802154.Beacon;
import org.fieldwave.mac.wiapa.frame.Address;
import org.fieldwave.mac.wiapa.frame.BeaconPayload;

/** A beacon that was heard. */
public record Sighting(Beacon beacon, BeaconPayload payload, int channel, long startNs, int levelDbm) {
    public int head() {
        return Address.of(payload.cluster(), 0);
    }
}
