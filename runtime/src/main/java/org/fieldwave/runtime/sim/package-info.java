/** Whole networks from a scenario. This package and RunOptions are the simulator's public face. */
@NullMarked
package org.fieldwave.runtime.sim;

import org.jspecify.annotations.NullMarked;
