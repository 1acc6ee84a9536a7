/** WirelessHART in the simulator: its roles, settings and built-in scenarios. */
@NullMarked
package org.fieldwave.runtime.sim.wirelesshart;

import org.jspecify.annotations.NullMarked;
