/** The 802.15.4 modem and its protocols, fitted to the receiver and the transmitter. */
@NullMarked
package org.fieldwave.runtime.wpan;

import org.jspecify.annotations.NullMarked;
