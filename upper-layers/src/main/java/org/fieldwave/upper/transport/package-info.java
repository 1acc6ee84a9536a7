/** Acknowledged transport, as far as protocols have it in common. */
@NullMarked
package org.fieldwave.upper.transport;

import org.jspecify.annotations.NullMarked;
