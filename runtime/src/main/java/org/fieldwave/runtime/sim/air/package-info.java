/** The 2.4 GHz band between simulated stations: who hears whom, interference, and their transceivers. */
@NullMarked
package org.fieldwave.runtime.sim.air;

import org.jspecify.annotations.NullMarked;
