/** A radio as a source and a timed sink: what it can do, tuning, its clock, recovery. Start at {@code Radio}. */
@NullMarked
package org.fieldwave.sdr;

import org.jspecify.annotations.NullMarked;
