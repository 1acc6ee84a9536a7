/** Estimates what the cable did to one sender's signal, from pilots that are as noisy as the data. */
@NullMarked
package org.fieldwave.ofdm.channel;

import org.jspecify.annotations.NullMarked;
