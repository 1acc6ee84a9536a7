/** From samples to subcarriers: finds frames, follows the bus's clock, resamples and transforms each symbol. */
@NullMarked
package org.fieldwave.ofdm.sync;

import org.jspecify.annotations.NullMarked;
