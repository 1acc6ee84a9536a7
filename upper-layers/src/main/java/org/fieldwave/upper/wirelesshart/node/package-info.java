/** The nodes of a network: a device's network side, the access point and the gateway's network side. */
@NullMarked
package org.fieldwave.upper.wirelesshart.node;

import org.jspecify.annotations.NullMarked;
