package org.fieldwave.mac.lldn.link;

import java.util.List;
import org.fieldwave.mac.lldn.frame.ManagementSlots;

/**
 * What the gateway and its devices must agree on before the first frame.
 *
 * @param scanChannels where a new device looks for beacons
 * @param backoffExponent after failures, a device leaves up to 2 to this power uplink management slots to others
 */
public record Provisioning(ManagementSlots management, List<Integer> scanChannels, int backoffExponent) {}
