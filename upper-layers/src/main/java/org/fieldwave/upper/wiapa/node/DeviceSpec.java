package org.fieldwave.upper.wiapa.node;

import java.util.List;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.upper.wiapa.object.ObjectSpec;

/**
 * A device as it is provisioned.
 *
 * @param cluster a routing device's own; for a member, the one that it prefers, or 0
 * @param guaranteedSlot whether, as a member, it asks for a guaranteed slot
 * @param power 0 for mains, or what is left of a battery in tenths
 */
public record DeviceSpec(
        String tag,
        long eui64,
        Key joinKey,
        AssociationRequest.Role role,
        int cluster,
        boolean guaranteedSlot,
        int power,
        List<ObjectSpec> objects) {

    /** Whether it can be a cluster's head. */
    public boolean routes() {
        return role == AssociationRequest.Role.ROUTER || role == AssociationRequest.Role.REDUNDANT_HEAD;
    }
}
