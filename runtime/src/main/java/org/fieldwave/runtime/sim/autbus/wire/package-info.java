/** The simulated cable of an AUTBUS, which passes code blocks or samples between the nodes' ports. */
@NullMarked
package org.fieldwave.runtime.sim.autbus.wire;

import org.jspecify.annotations.NullMarked;
