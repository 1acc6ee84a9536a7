/** A node's hold on the management node's clock, and the interrupts that come from it (8.2.5). */
@NullMarked
package org.fieldwave.mac.autbus.clock;

import org.jspecify.annotations.NullMarked;
