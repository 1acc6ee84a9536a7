/** What the air and the cable do to a signal, for sweeps, simulations and tests. */
@NullMarked
package org.fieldwave.dsp.model;

import org.jspecify.annotations.NullMarked;
