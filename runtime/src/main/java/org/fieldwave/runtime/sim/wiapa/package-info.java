/** WIA-PA networks from a scenario. */
@NullMarked
package org.fieldwave.runtime.sim.wiapa;

import org.jspecify.annotations.NullMarked;
