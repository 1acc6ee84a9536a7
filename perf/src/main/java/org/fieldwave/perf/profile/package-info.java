/** Where the time of a receive or transmit chain goes. */
@NullMarked
package org.fieldwave.perf.profile;

import org.jspecify.annotations.NullMarked;
