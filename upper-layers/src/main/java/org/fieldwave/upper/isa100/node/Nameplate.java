package org.fieldwave.upper.isa100.node;

/**
 * What a field device is, whichever network it joins.
 *
 * @param routes whether it may pass on the packets of others
 * @param solicits whether it asks for advertisements, as well as listening for them
 */
public record Nameplate(long eui64, String tag, boolean routes, boolean solicits) {}
