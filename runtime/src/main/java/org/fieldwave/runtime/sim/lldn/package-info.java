/** LLDN in scenarios. */
@NullMarked
package org.fieldwave.runtime.sim.lldn;

import org.jspecify.annotations.NullMarked;
