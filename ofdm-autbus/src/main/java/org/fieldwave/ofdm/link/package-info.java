/** A simulated bus with known traffic, for measuring the modem. */
@NullMarked
package org.fieldwave.ofdm.link;

import org.jspecify.annotations.NullMarked;
