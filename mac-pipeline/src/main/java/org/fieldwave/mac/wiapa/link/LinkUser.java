package org.fieldwave.mac.wiapa.link;

import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wire.OctetReader;

/** What a {@link DataLink} tells the layers above. They may queue and configure from these calls, but not restart it. */
public interface LinkUser {
    /** The network layer's side. */
    interface Data {
        /** Returns false if there is no room for the packet now; it then goes unacknowledged. */
        boolean onData(int neighbor, OctetReader payload);

        void onDelivered(byte[] payload);

        /** The retries were used up. */
        void onUndelivered(byte[] payload);
    }

    /** A beacon of this network's PAN, heard while scanning. It cannot be checked yet. */
    default void onSighting(Sighting sighting) {}

    default void onAssociationResponse(AssociationResponse response) {}

    default void onAssociationRequest(long eui64, AssociationRequest request) {}

    /** A followed head's beacons now come from another device, or from the same after it has lost its memory. */
    default void onNewTerm(int head, boolean tookOver) {}
}
