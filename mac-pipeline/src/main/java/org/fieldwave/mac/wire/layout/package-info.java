/** Messages declared as records, which are then read, written and described by one codec. */
@NullMarked
package org.fieldwave.mac.wire.layout;

import org.jspecify.annotations.NullMarked;
