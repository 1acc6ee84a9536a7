/** Subcarrier values, and the forms in which samples can hold the bus's band. */
@NullMarked
package org.fieldwave.ofdm.signal;

import org.jspecify.annotations.NullMarked;
