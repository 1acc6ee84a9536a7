/** WirelessHART's link-layer frames, as nodes and the analyser read and write them. */
@NullMarked
package org.fieldwave.mac.wirelesshart.frame;

import org.jspecify.annotations.NullMarked;
