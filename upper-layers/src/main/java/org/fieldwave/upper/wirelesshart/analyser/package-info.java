/** Reading a WirelessHART network off the air: its slot numbers, keys, commands, topology and schedule. */
@NullMarked
package org.fieldwave.upper.wirelesshart.analyser;

import org.jspecify.annotations.NullMarked;
