/** A Linux TAP device, through which the machine's own programs reach a simulated network. */
@NullMarked
package org.fieldwave.runtime.tap;

import org.jspecify.annotations.NullMarked;
