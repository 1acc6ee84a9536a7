/** AUTBUS in the simulator: its part of a scenario, the devices that it describes, and their traffic. */
@NullMarked
package org.fieldwave.runtime.sim.autbus;

import org.jspecify.annotations.NullMarked;
