/** Error rate against signal-to-noise ratio. */
@NullMarked
package org.fieldwave.perf.sweep;

import org.jspecify.annotations.NullMarked;
