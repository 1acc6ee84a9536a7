/** The network and transport layers, which devices, the gateway and the manager share. */
@NullMarked
package org.fieldwave.upper.wirelesshart.network;

import org.jspecify.annotations.NullMarked;
