/** The WirelessHART data link layer, on the slot engine. */
@NullMarked
package org.fieldwave.mac.wirelesshart.link;

import org.jspecify.annotations.NullMarked;
