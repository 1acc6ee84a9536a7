/** Where a device's or gateway's application meets its network layers. All calls are on the node's thread. */
@NullMarked
package org.fieldwave.upper.wirelesshart.port;

import org.jspecify.annotations.NullMarked;
