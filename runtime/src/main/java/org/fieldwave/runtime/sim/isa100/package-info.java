/** ISA100.11a in the simulator: its scenario keys, and its nodes on the stations. */
@NullMarked
package org.fieldwave.runtime.sim.isa100;

import org.jspecify.annotations.NullMarked;
