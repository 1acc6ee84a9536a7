/** How soon a received frame can be answered. */
@NullMarked
package org.fieldwave.perf.radio;

import org.jspecify.annotations.NullMarked;
