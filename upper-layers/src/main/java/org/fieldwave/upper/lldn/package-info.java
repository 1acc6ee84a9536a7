/** What stands above LLDN's link layer: the planning of slots, and the gateway's values and setpoints. */
@NullMarked
package org.fieldwave.upper.lldn;

import org.jspecify.annotations.NullMarked;
