/** Conflict-free allocation of slots and channel offsets, for any protocol's manager. */
@NullMarked
package org.fieldwave.upper.scheduling;

import org.jspecify.annotations.NullMarked;
