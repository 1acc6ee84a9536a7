/** The slot engine: time-slotted, channel-hopping access for any protocol that supplies its timing and framing. */
@NullMarked
package org.fieldwave.mac.slot;

import org.jspecify.annotations.NullMarked;
