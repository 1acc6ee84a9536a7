/** HART-IP version 1, on TCP and UDP, in front of a gateway. */
@NullMarked
package org.fieldwave.upper.wirelesshart.hartip;

import org.jspecify.annotations.NullMarked;
