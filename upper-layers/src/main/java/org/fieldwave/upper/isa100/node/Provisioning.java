package org.fieldwave.upper.isa100.node;

import java.util.List;
import org.fieldwave.mac.security.Key;

/**
 * What is put into a field device before it is switched on.
 *
 * @param routes whether it may pass on the packets of others
 * @param scanChannels where it looks for advertisements
 * @param solicits whether it also asks for them
 */
public record Provisioning(
        long eui64, String tag, Key joinKey, boolean routes, List<Integer> scanChannels, boolean solicits) {}
